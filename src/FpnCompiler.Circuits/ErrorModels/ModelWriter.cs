using FpnCompiler.Circuits.StimText;

namespace FpnCompiler.Circuits;

/// <summary>Writes Stim's detector-error-model format.</summary>
internal static class ModelWriter
{
    public static void Write(DetectorErrorModel model, TextWriter writer)
    {
        var printer = new Printer(writer);
        int observablesNamed = Write(model.Folded, printer);

        // Readers size their output by the highest index they see.
        if (observablesNamed < model.ObservableCount)
        {
            printer.Integer("logical_observable L", model.ObservableCount - 1);
            printer.Text("\n");
        }

        printer.Flush();
    }

    /// <returns>One more than the highest observable that is named.</returns>
    private static int Write(ModelBlock block, Printer printer)
    {
        int observables = 0;
        foreach (object statement in block.Statements)
        {
            switch (statement)
            {
                case Fault fault:
                    Write(fault, printer);
                    observables = Math.Max(observables, fault.Observables.IsEmpty ? 0 : fault.Observables[^1] + 1);
                    break;
                case PackedFaults packed:
                    observables = Math.Max(observables, Write(packed, printer));
                    continue;
                case ModelBlock.Declaration declared:
                    printer.Head("detector", declared.Coordinates.AsSpan(), declared.Tag);
                    printer.Integer(" D", declared.Detector);
                    break;
                case ModelBlock.ObservableDeclaration declared:
                    printer.Head("logical_observable", tag: declared.Tag);
                    printer.Integer(" L", declared.Observable);
                    observables = Math.Max(observables, declared.Observable + 1);
                    break;
                case ModelBlock.Shift shift:
                    printer.Head("shift_detectors", shift.Coordinates.AsSpan(), shift.Tag);
                    printer.Integer(" ", shift.Detectors);
                    break;
                case ModelBlock inner:
                    printer.Open("repeat", inner.Repeats, inner.Tag);
                    observables = Math.Max(observables, Write(inner, printer));
                    printer.Close();
                    continue;
            }

            printer.Text("\n");
        }

        return observables;
    }

    private static int Write(PackedFaults faults, Printer printer)
    {
        int highest = PackedFaults.FirstObservable - 1;
        for (int i = 0; i < faults.Count; i++)
        {
            printer.Head("error", [faults.Probabilities[i]]);
            foreach (int target in faults[i])
            {
                bool detector = target < PackedFaults.FirstObservable;
                printer.Integer(detector ? " D" : " L", target - (detector ? faults.Origin : PackedFaults.FirstObservable));
                highest = Math.Max(highest, target);
            }

            printer.Text("\n");
        }

        return highest + 1 - PackedFaults.FirstObservable;
    }

    private static void Write(Fault fault, Printer printer)
    {
        printer.Head("error", [fault.Probability], fault.Tag);
        string separator = "";
        foreach (Symptoms part in fault.Parts)
        {
            if (!part.IsEmpty)
            {
                printer.Text(separator);
                Write(part, printer);
                separator = " ^";
            }
        }
    }

    private static void Write(Symptoms symptoms, Printer printer)
    {
        foreach (int detector in symptoms.Detectors)
        {
            printer.Integer(" D", detector);
        }

        foreach (int observable in symptoms.Observables)
        {
            printer.Integer(" L", observable);
        }
    }
}
