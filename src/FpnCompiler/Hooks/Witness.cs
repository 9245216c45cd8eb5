using System.Numerics;

namespace FpnCompiler.Hooks;

/// <summary>An error on a gadget, as a mask over its qubits.</summary>
internal readonly record struct GadgetError(int Gadget, BigInteger Error);

/// <summary>A logical error, as unflagged errors on some gadgets and a number of lone data errors.</summary>
internal sealed class Witness(IGadgetEditor editor, GadgetError[] parts, int dataErrors)
{
    public GadgetError[] Parts => parts;

    /// <summary>The faults that it takes in the present gadgets.</summary>
    public int Faults => dataErrors + parts.Sum(FaultsOf);

    /// <summary>The faults that it would take as data errors alone.</summary>
    public int Weight => dataErrors + parts.Sum(WeightOf);

    /// <summary>The parts that take fewer faults than their weight. Only these can be made to take more.</summary>
    public IEnumerable<GadgetError> Shortcuts => parts.Where(part => FaultsOf(part) < WeightOf(part));

    /// <summary>The faults that it must keep taking, whatever is changed later.</summary>
    public int Floor { get; set; }

    /// <summary>
    /// What keeps it at its floor if one gadget changes. Of several parts on that gadget and its copies, one takes up
    /// the difference, and the others must not fall.
    /// </summary>
    public IEnumerable<FaultRequirement> Requirements(int gadget) => parts.Where(part => part.Gadget == gadget)
        .OrderBy(part => FaultsOf(part) == WeightOf(part))
        .Select((part, index) => new FaultRequirement(part.Error, FaultsOf(part) + (index == 0 ? Floor - Faults : 0)));

    private int FaultsOf(GadgetError part) => editor.Faults(part.Gadget, part.Error);

    private int WeightOf(GadgetError part) => HookErrors.Weight(part.Error, editor.Qubits(part.Gadget).Length);
}
