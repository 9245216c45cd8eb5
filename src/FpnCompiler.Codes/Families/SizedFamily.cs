using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>A family with one code for each distance D, named <c>name-D</c>.</summary>
/// <param name="name">In lower case, with hyphens.</param>
/// <param name="description">Its line in <c>fpnc codes list</c>.</param>
/// <param name="keys">The keys that a spec may give in place of <c>distance</c>.</param>
internal abstract class SizedFamily(string name, string description, params string[] keys) : CodeFamily(name, keys)
{
    /// <summary>The forms of its members' names, each with what it means.</summary>
    public virtual IEnumerable<(string Pattern, string Description)> Patterns => [($"{Name}-D", description)];

    /// <summary>The number of logical qubits.</summary>
    public virtual int K => 1;

    /// <summary>False if D is the distance of one basis alone.</summary>
    public virtual bool ProtectsBothBases => true;

    protected virtual bool OddOnly => false;

    /// <summary>Whether the checks are gauge operators.</summary>
    protected virtual bool IsSubsystem => false;

    /// <summary>The number of qubits, in floating point so that no distance overflows it.</summary>
    public abstract double Qubits(double d);

    public bool Has(int distance) => distance >= 2 && (!OddOnly || distance % 2 == 1);

    /// <summary>What builds the member whose name ends in this text; null if the text is no size.</summary>
    public virtual Func<Place, CodeDraft>? OfSize(string size) =>
        int.TryParse(size, out int distance) ? place => Draft(distance, place) : null;

    public override CodeDraft Read(YamlValue spec, CodeDraft file) =>
        Draft(spec["distance"].AsInt(), spec["distance"].Place);

    public CodeDraft Draft(int distance, Place place)
    {
        if (!Has(distance))
        {
            throw new InputException(
                place, $"the distance of a {Name} code must be {(OddOnly ? "odd and at least 3" : "at least 2")}");
        }

        int n = CodeLimits.RequireQubits((long)Qubits(distance), place);
        int? stated = ProtectsBothBases ? distance : null;
        return CodeDraft.Of($"{Name}-{distance}", n, Checks(distance), place, IsSubsystem, stated);
    }

    /// <summary>A check that takes one qubit a step; -1 leaves the step idle.</summary>
    protected static Check InOrder(Basis basis, IEnumerable<int> qubits)
    {
        (int Step, int Qubit)[] gates = [.. qubits.Index().Where(gate => gate.Item >= 0)];
        return new Check(basis, [.. gates.Select(gate => gate.Qubit)]) { Steps = [.. gates.Select(gate => gate.Step)] };
    }

    protected abstract IEnumerable<Check> Checks(int d);
}
