using System.Numerics;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Placement;

/// <summary>
/// The gadgets of a routed layout, one for each check, on nodes. Heavy ones are changed by a <see cref="RoleSearch"/>;
/// light ones have a flag or keep to the orders that a <see cref="FlaglessOrderEditor"/> left.
/// </summary>
internal sealed class ChipGadgetEditor(PlacementProblem problem, ImmutableArray<int> nodeOf, RoleSearch roles)
    : IGadgetEditor
{
    private const int StepsPerEffort = 1500;

    private readonly Dictionary<int, FaultCut> cuts = [];

    /// <summary>None is asked for, as the search weighs a further flag against its other changes.</summary>
    public int MostAddedFlags => 0;

    public bool IsStepwise => true;

    /// <summary>A check's gadget, with as much freedom of order as the distance allows.</summary>
    public Gadget Gadget(int check)
    {
        Gadget gadget = roles.Gadget(check);
        if (gadget.Contacts.Length > FlaglessOrderEditor.MostWeight)
        {
            return RoleSearch.FitsMasks(gadget) ? gadget : gadget with { Orders = [] };
        }

        // A light check is safe in any order if it has a flag, or too few qubits for a hook.
        if (!gadget.Links.IsEmpty || gadget.Contacts.Length < FlaglessOrderEditor.LeastWeight)
        {
            return gadget with { Orders = [] };
        }

        GateOrder? safe = problem.Flagless.Allowed(check, [.. gadget.MovesOf(gadget.Root)]);
        return safe is null ? gadget : gadget with { Orders = [safe] };
    }

    public IEnumerable<int> Risky(Basis basis)
    {
        int[] ordered = [.. Enumerable.Range(0, problem.Code.Checks.Length)
            .Where(check => problem.Code.Checks[check].Basis == basis && !Gadget(check).Orders.IsEmpty)];

        // The flagless orders are safe together, so they matter only beside a gadget of another kind.
        return ordered.Any(problem.Flagless.NeedsFlag) ? ordered : [];
    }

    public ImmutableArray<int> Qubits(int gadget) => problem.Code.Checks[gadget].Qubits;

    public IEnumerable<HookError> SingleFaults(int gadget)
    {
        ImmutableArray<int> data = [.. Qubits(gadget).Select(qubit => nodeOf[qubit])];
        return HookErrors.Of(Gadget(gadget)).Select(hook => HookErrors.Split(hook, data));
    }

    public int Faults(int gadget, BigInteger error)
    {
        if (!problem.Flagless.NeedsFlag(gadget))
        {
            return problem.Flagless.Faults(gadget, error);
        }

        if (!cuts.TryGetValue(gadget, out FaultCut? cut))
        {
            cuts[gadget] = cut = new FaultCut(roles.Gadget(gadget));
        }

        return cut.Faults(error);
    }

    public bool TryMeet(int gadget, FaultRequirement[] requirements, int addedFlags)
    {
        cuts.Remove(gadget);
        return Qubits(gadget).Length > FlaglessOrderEditor.MostWeight
            && roles.TryMeet(gadget, requirements, StepsPerEffort * problem.Effort);
    }
}
