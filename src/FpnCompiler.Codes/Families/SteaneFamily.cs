using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>
/// The Steane code, with the Hamming code's checks: check i has the qubits q with bit i of q + 1 set.
/// </summary>
internal sealed class SteaneFamily() : CodeFamily("steane")
{
    public override IEnumerable<NamedCode> Members => [new(Name, (7, 1, 3, 3), Draft)];

    public override CodeDraft Read(YamlValue spec, CodeDraft file) => Draft(spec.Place);

    private CodeDraft Draft(Place place)
    {
        IEnumerable<Check> checks =
            from basis in Enum.GetValues<Basis>()
            from bit in Enumerable.Range(0, 3)
            let qubits = Enumerable.Range(0, 7).Where(qubit => ((qubit + 1) >> bit & 1) != 0)
            select new Check(basis, [.. qubits]) { Colour = bit };
        return CodeDraft.Of(Name, 7, checks, place, distance: 3);
    }
}
