namespace FpnCompiler.Hooks;

/// <summary>A logical error, as unflagged errors on some gadgets and a number of lone data errors.</summary>
internal sealed class Witness(IGadgetEditor editor, (int Gadget, ulong Error)[] parts, int dataErrors)
{
    public (int Gadget, ulong Error)[] Parts => parts;

    /// <summary>The faults that it takes in the present gadgets.</summary>
    public int Faults => dataErrors + parts.Sum(part => editor.Faults(part.Gadget, part.Error));

    /// <summary>The faults that it would take as data errors alone.</summary>
    public int Weight => dataErrors + parts.Sum(WeightOf);

    /// <summary>The parts that take fewer faults than their weight. Only these can be made to take more.</summary>
    public IEnumerable<(int Gadget, ulong Error)> Shortcuts =>
        parts.Where(part => editor.Faults(part.Gadget, part.Error) < WeightOf(part));

    /// <summary>The faults that it must keep taking, whatever is changed later.</summary>
    public int Floor { get; set; }

    private int WeightOf((int Gadget, ulong Error) part) =>
        HookErrors.Weight(part.Error, editor.Qubits(part.Gadget).Length);
}
