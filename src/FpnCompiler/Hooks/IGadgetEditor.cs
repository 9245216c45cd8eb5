using System.Numerics;
using FpnCompiler.Codes;

namespace FpnCompiler.Hooks;

/// <summary>
/// Gadgets that <see cref="DistanceRepair"/> may change, by any numbering. An error on a gadget is a mask over its
/// <see cref="Qubits"/>. Changing one gadget must leave the others as they are, but for its copies.
/// </summary>
internal interface IGadgetEditor
{
    /// <summary>The most flags that one call of <see cref="TryMeet"/> may be asked to add.</summary>
    int MostAddedFlags { get; }

    /// <summary>
    /// Whether a change is a long search that may move all of a gadget's hooks. Each search for errors is then followed
    /// only by the least changes that its lightest ones need.
    /// </summary>
    bool IsStepwise => false;

    /// <summary>The gadgets of a basis whose faults may do more harm than data errors.</summary>
    IEnumerable<int> Risky(Basis basis);

    /// <summary>The qubits of the code that a gadget touches.</summary>
    ImmutableArray<int> Qubits(int gadget);

    /// <summary>What each single fault of a gadget leaves.</summary>
    IEnumerable<HookError> SingleFaults(int gadget);

    /// <summary>The fewest faults that leave this error with no flag raised.</summary>
    int Faults(int gadget, BigInteger error);

    /// <summary>Changes a gadget to meet all the requirements, or leaves it as it is and returns false.</summary>
    bool TryMeet(int gadget, FaultRequirement[] requirements, int addedFlags);

    /// <summary>The models to search, each only if those before it show no error and prove nothing.</summary>
    IEnumerable<IErrorModel> Models(CssCode code, Basis basis) => [HookModel.Of(code, basis, this)];

    /// <summary>The same error on the gadget that this one copies. Only such gadgets are asked to change.</summary>
    GadgetError OnOriginal(GadgetError error) => error;

    /// <summary>Which of the errors found to repair before the next search; at least one.</summary>
    IEnumerable<Witness> ToRepair(IReadOnlyList<Witness> found, int goal) => found;
}

/// <summary>An error on a gadget, and the faults that it must take to leave it with no flag raised.</summary>
internal readonly record struct FaultRequirement(BigInteger Error, int Faults);
