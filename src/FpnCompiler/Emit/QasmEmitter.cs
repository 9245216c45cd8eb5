using FpnCompiler.Circuits;
using FpnCompiler.Lowering;
using FpnCompiler.Targets;

namespace FpnCompiler.Emit;

/// <summary>
/// Writes a timed program as the OpenQASM 3 that devices take: unrolled, with no subroutine, loop or classical
/// arithmetic. A barrier ends each step. On an existing chip the qubits are physical, and delays fill every qubit's
/// time.
/// </summary>
internal sealed class QasmEmitter
{
    // Decimal literals, since not every device folds `pi`.
    private static readonly string[] QuarterTurns =
        ["0", "1.5707963267948966", "3.141592653589793", "-1.5707963267948966"];

    private readonly TimedProgram program;
    private readonly Target target;
    private readonly TextWriter writer;
    private readonly string[] names;
    private readonly IEnumerator<string> bits;
    private readonly bool braket;
    private readonly string barrier;

    private QasmEmitter(TimedProgram program, TextWriter writer)
    {
        (this.program, target, this.writer) = (program, program.Target, writer);
        braket = target.IsBraket;
        names = [.. Enumerable.Range(0, program.Qubits[^1] + 1).Select(
            qubit => target.Chip is null ? $"q[{qubit}]" : $"${qubit}")];
        bits = program.Registers.SelectMany(r => Enumerable.Range(0, r.Size).Select(i => $"{r.Name}[{i}]"))
            .GetEnumerator();
        string all = target.Chip is null ? "q" : string.Join(", ", program.Qubits.Select(qubit => names[qubit]));
        barrier = $"barrier {all};\n";
    }

    public static void Write(TimedProgram program, TextWriter writer) =>
        new QasmEmitter(program, writer).WriteProgram();

    private void WriteProgram()
    {
        writer.Write(braket ? "OPENQASM 3.0;\n" : "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n");
        WriteSubstitutions();
        writer.Write(target.TwoQubitGate == TwoQubitGate.Ecr ? "gate ecr a, b { s a; sx b; cx a, b; x a; }\n" : "");
        writer.Write(target.Chip is null ? $"qubit[{names.Length}] q;\n" : "");
        foreach (BitRegister register in program.Registers)
        {
            writer.Write($"bit[{register.Size}] {register.Name};\n");
        }

        writer.Write(braket ? "#pragma braket verbatim\nbox {\n" : "");
        foreach ((int index, Round round) in program.Unrolled.Index())
        {
            writer.Write($"// Round {index}\n");
            foreach (Step step in round.Steps.Where(step => step.Kind != StepKind.Start))
            {
                writer.Write(braket && step.IsFinal ? "}\n" : "");
                WriteOperations(step);
                if (target.HasBarrier && !step.IsFinal)
                {
                    WriteWaiting(step);
                    writer.Write(barrier);
                }
            }
        }
    }

    /// <summary>
    /// Qiskit cannot read <c>measure_2</c>, so the standard instruction stands in. Run as it is, the program would have
    /// the wrong delays; an input without a value, which Qiskit's Sampler refuses to run, prevents that.
    /// </summary>
    private void WriteSubstitutions()
    {
        bool hasEarlierMeasurement = program.Rounds.SelectMany(round => round.Steps)
            .Any(step => step is { Kind: StepKind.Measure, IsFinal: false });
        if (target.Substitutions is not { Length: > 0 } all || !hasEarlierMeasurement)
        {
            return;
        }

        string fast = string.Join(" and ", all.Select(pair => pair.Fast));
        string table = string.Join(", ", all.Select(pair => $"\"{pair.Standard}\": \"{pair.Fast}\""));
        writer.Write($$"""
            /* Up to the last barrier this program is timed for {{fast}}, which Qiskit cannot read.
            Convert it before you run it. Until then, the input below keeps it from running.

            circuit = qiskit.qasm3.loads(text)
            names = {{{table}}}
            last = max(i for i, item in enumerate(circuit.data) if item.operation.name == "barrier")
            for i, item in enumerate(circuit.data[:last]):
                if item.operation.name in names:
                    fast = backend.target.operation_from_name(names[item.operation.name])
                    circuit.data[i] = item.replace(operation=fast)
            circuit.global_phase = 0  # Qiskit keeps an unused input here.
            */
            input float convert_to_{{all[0].Fast}}_first;

            """.ReplaceLineEndings("\n"));
    }

    private void WriteOperations(Step step)
    {
        string entangler = target.TwoQubitGate.Word();
        for (int i = 0; i < step.Qubits.Length; i++)
        {
            int qubit = step.Qubits[i];
            switch (step.Kind)
            {
                case StepKind.Reset:
                    Statement("reset", qubit);
                    break;
                case StepKind.OneQubit:
                    WriteGate(step.Gates[i], qubit);
                    break;
                case StepKind.TwoQubit:
                    writer.Write($"{entangler} {names[qubit]}, {names[step.Qubits[++i]]};\n");
                    break;
                default:
                    bits.MoveNext();
                    writer.Write(bits.Current);
                    Statement(" = measure", qubit);
                    break;
            }
        }
    }

    private void WriteGate(Clifford gate, int qubit)
    {
        PulseForm form = gate.Pulses;
        if (target.OneQubitGates == OneQubitGates.H)
        {
            Statement(gate == Clifford.H ? "h" : throw new InvalidOperationException($"{gate} is not native."), qubit);
        }
        else if (target.OneQubitGates == OneQubitGates.Prx)
        {
            // prx(θ, φ) is, in time order, rz(-φ), rx(θ), rz(φ).
            int phase =
                Enumerable.Range(0, 4).First(turns => Clifford.Of(new PulseForm(-turns, form.Pulse, turns)) == gate);
            Statement($"prx({QuarterTurns[form.Pulse == Pulse.X ? 2 : 1]}, {QuarterTurns[phase]})", qubit);
        }
        else
        {
            Statement(form.Before == 0 ? null : $"rz({QuarterTurns[form.Before]})", qubit);
            Statement(PulseName(form.Pulse), qubit);
            Statement(form.After == 0 ? null : $"rz({QuarterTurns[form.After]})", qubit);
        }
    }

    private string? PulseName(Pulse pulse) => pulse switch
    {
        Pulse.Sx => braket ? $"rx({QuarterTurns[1]})" : "sx",
        Pulse.X => braket ? $"rx({QuarterTurns[2]})" : "x",
        _ => null,
    };

    /// <summary>Fills each qubit's time to the end of the step. Braket's devices list no delay.</summary>
    private void WriteWaiting(Step step)
    {
        if (target.Chip is null || braket)
        {
            return;
        }

        Dictionary<int, double> busy =
            step.Qubits.Index().ToDictionary(pair => pair.Item, pair => target.OperationNs(step, pair.Index));
        foreach (int qubit in step.Echoed)
        {
            (double first, double second) = target.EchoStarts(qubit, step.Ns)!.Value;
            WriteDelay(qubit, 0, first);
            Statement("x", qubit);
            WriteDelay(qubit, first + target.PulseNs(qubit), second);
            Statement("x", qubit);
            busy[qubit] = second + target.PulseNs(qubit);
        }

        foreach (int qubit in program.Qubits)
        {
            WriteDelay(qubit, busy.GetValueOrDefault(qubit), step.Ns);
        }
    }

    private void WriteDelay(int qubit, double fromNs, double toNs)
    {
        (double length, string unit) = target.TimeGrid is { } grid
            ? (grid.Samples(toNs) - grid.Samples(fromNs), "dt")
            : (Math.Round(toNs - fromNs, 3), "ns");
        Statement(length > 0 ? FormattableString.Invariant($"delay[{length:0.###}{unit}]") : null, qubit);
    }

    private void Statement(string? operation, int qubit)
    {
        if (operation is not null)
        {
            writer.Write(operation);
            writer.Write(' ');
            writer.Write(names[qubit]);
            writer.Write(";\n");
        }
    }
}
