using FpnCompiler.Circuits.StimText;

namespace FpnCompiler.Circuits;

/// <summary>Writes Stim's circuit format, one line an instruction.</summary>
internal static class CircuitWriter
{
    public static void Write(Circuit circuit, TextWriter writer)
    {
        var printer = new Printer(writer);
        Write(circuit, printer);
        printer.Flush();
    }

    private static void Write(Circuit circuit, Printer printer)
    {
        foreach (Operation operation in circuit.Operations)
        {
            if (operation is RepeatBlock block)
            {
                printer.Open("REPEAT", block.Count, block.Tag);
                Write(block.Body, printer);
                printer.Close();
            }
            else
            {
                Write((Instruction)operation, printer);
            }
        }
    }

    private static void Write(Instruction instruction, Printer printer)
    {
        printer.Head(instruction.Gate.Name, instruction.Arguments.AsSpan(), instruction.Tag);
        string separator = " ";
        foreach (GateTarget target in instruction.Targets)
        {
            if (target.Kind == TargetKind.Combiner)
            {
                separator = "*";
                continue;
            }

            printer.Text(separator);
            separator = " ";
            if (target.IsBit)
            {
                printer.Integer(target.Kind == TargetKind.Record ? "rec[" : "sweep[", target.Value);
                printer.Text("]");
            }
            else
            {
                printer.Text(target.Inverted ? "!" : "");
                printer.Integer(target.Pauli switch { Pauli.X => "X", Pauli.Y => "Y", Pauli.Z => "Z", _ => "" }, target.Value);
            }
        }

        printer.Text("\n");
    }
}
