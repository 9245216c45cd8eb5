using System.Numerics;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Lean;

/// <summary>Changes a face's gadget by laying a template on it afresh, with more flags if need be.</summary>
internal sealed class TemplateEditor(LeanLayout layout) : IGadgetEditor
{
    private readonly Random random = new(1);

    public int MostAddedFlags => layout.FreeOrders ? 0 : 3;

    public IEnumerable<int> Risky(Basis basis) => Enumerable.Range(0, layout.Choices.Length).Where(gadget =>
        layout.Choices[gadget].Face.Checks.Any(check => layout.Code.Checks[check].Basis == basis)
        && layout.Choices[gadget].Arrangement.Template.IsRisky);

    public ImmutableArray<int> Qubits(int gadget) => layout.Choices[gadget].Face.Qubits;

    public IEnumerable<HookError> SingleFaults(int gadget)
    {
        Arrangement arrangement = layout.Choices[gadget].Arrangement;
        return arrangement.Template.SingleFaults.Select(hook => hook with { Data = arrangement.OnFace(hook.Data) });
    }

    public int Faults(int gadget, BigInteger error) => layout.Choices[gadget].Arrangement.Faults(error);

    public bool TryMeet(int gadget, FaultRequirement[] requirements, int addedFlags)
    {
        GadgetChoice choice = layout.Choices[gadget];
        GadgetSize size = choice.Size with { Own = choice.Size.Own + addedFlags };

        // Without a table there is no search for a better shape, so a further flag would seldom pay.
        bool isOffered = layout.Library.Offers(size) && (addedFlags == 0 || size.Bits <= ShortcutTable.MaxBits);
        if (!isOffered || choice.Arrange(layout.Templates(size), requirements, random) is not { } found)
        {
            return false;
        }

        (choice.Size, choice.Arrangement) = (size, found);
        return true;
    }
}
