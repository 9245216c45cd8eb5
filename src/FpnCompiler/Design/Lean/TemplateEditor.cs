using System.Numerics;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Lean;

/// <summary>Changes a face's gadget by laying a template on it afresh, with more flags if need be.</summary>
internal class TemplateEditor(LeanLayout layout) : IGadgetEditor
{
    // Without a table a search that fails takes a minimum cut for each requirement at each step. Such searches end
    // when their requirements times their weight add up to this.
    private const int MostFailedWork = 30_000;

    // Searches that succeed may go on for ever too, as each new arrangement has new light errors. So each face has
    // only this much GadgetChoice.CutWork.
    private const int MostCutWork = 300_000;

    private readonly Random random = new(1);
    private long failedWork;

    public virtual int MostAddedFlags => layout.FreeOrders ? 0 : 3;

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

    public virtual bool TryMeet(int gadget, FaultRequirement[] requirements, int addedFlags)
    {
        GadgetChoice choice = layout.Choices[gadget];
        GadgetSize size = choice.Size with { Own = choice.Size.Own + addedFlags };

        // Without a table there is no search for a better shape, so a further flag would seldom pay.
        bool isOffered = layout.Library.Offers(size) && (addedFlags == 0 || size.HasTable);
        return isOffered && MayTry(choice, size) && TryLay(choice, size, layout.Templates(size), requirements);
    }

    protected bool MayTry(GadgetChoice choice, GadgetSize size) =>
        size.HasTable || (failedWork < MostFailedWork && choice.CutWork < MostCutWork);

    /// <summary>Gives a face the best of some templates that can meet the requirements, if any can.</summary>
    protected bool TryLay(
        GadgetChoice choice, GadgetSize size, IEnumerable<GadgetTemplate> templates, FaultRequirement[] requirements)
    {
        if (choice.Arrange(templates, requirements, random) is not { } found)
        {
            failedWork += size.HasTable ? 0 : requirements.Length * size.Weight;
            return false;
        }

        (choice.Size, choice.Arrangement) = (size, found);
        return true;
    }
}
