using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Drawing.Folder;

/// <summary>What a step is for. One that does several things is of the last kind among them.</summary>
internal enum StepPurpose
{
    OneQubit,
    Reset,
    TwoQubit,
    Measure,
}

/// <summary>The operations between two TICKs.</summary>
/// <param name="Gates">Without noise and annotations.</param>
/// <param name="StartNs">From the round's start; null in a folder that has no times.</param>
/// <param name="Ns">Its length; likewise.</param>
internal sealed record DrawnStep(Instruction[] Gates, double? StartNs, double? Ns)
{
    /// <summary>Whether each CX stands for an ECR, as the one-qubit gates that complete it take no time.</summary>
    public bool IsEcr { get; init; }

    public StepPurpose Purpose => Gates.Select(line => PurposeOf(line.Gate)).DefaultIfEmpty().Max();

    /// <summary>As in "reset", "H", "CX" or "measure".</summary>
    public string Name => Purpose switch
    {
        _ when Gates.Length == 0 => "wait",
        StepPurpose.Measure => "measure",
        StepPurpose.Reset => "reset",
        StepPurpose.TwoQubit => IsEcr ? "ECR" : Gates.First(line => line.Gate.Arity == 2).Gate.Name,
        _ => Gates.All(line => line.Gate.Name == "H") ? "H" : "pulses",
    };

    /// <summary>As in "60–100 ns"; empty without times.</summary>
    public string Span => StartNs is { } start
        ? FormattableString.Invariant($"{start:0.#}–{start + Ns:0.#} ns")
        : "";

    /// <summary>The operations that give the step its purpose.</summary>
    public int Count =>
        Gates.Where(line => PurposeOf(line.Gate) == Purpose).Sum(line => line.Targets.Length / line.Gate.Arity);

    public static StepPurpose PurposeOf(Gate gate) => gate switch
    {
        { Measures: true } => StepPurpose.Measure,
        { Kind: GateKind.Reset } => StepPurpose.Reset,
        { Arity: 2 } => StepPurpose.TwoQubit,
        _ => StepPurpose.OneQubit,
    };
}

/// <summary>One round of an experiment, read from the Stim circuit itself.</summary>
/// <param name="Name">As in "memory round" or "round while X0 is measured".</param>
/// <param name="Number">Its place in the experiment, from 0.</param>
/// <param name="Steps">Those that take time.</param>
internal sealed record DrawnRound(string Name, int Number, DrawnStep[] Steps)
{
    public double? Ns => Steps.LastOrDefault() is { StartNs: { } start, Ns: { } ns } ? start + ns : null;

    /// <summary>
    /// The middle round of a memory, or that of each logical measurement. None if the circuit is gone.
    /// </summary>
    /// <exception cref="InputException">The circuit does not belong to the folder.</exception>
    public static DrawnRound[] Of(CompiledFolder folder, string experiment)
    {
        if (folder.CircuitOf(experiment) is not { } circuit)
        {
            return [];
        }

        YamlValue[] timed =
            [.. (folder.Report.Optional("timedRounds")?.Items ?? [])
                .Where(each => each["circuit"].AsString() == experiment)];
        DrawnRound Read(string name, int number, YamlValue? timing)
        {
            bool isEcr = timing?.Optional("twoQubitGate")?.AsString() == "ecr";
            DrawnStep[] steps = StepsOf(folder, circuit, number, timing?["tickNs"]);
            return new DrawnRound(name, number, [.. steps.Select(step => step with { IsEcr = isEcr })]);
        }

        if (MemoryNames.BasisOf(experiment) is not null)
        {
            int middle = timed.FirstOrDefault()?["round"].AsInt(0) ?? folder.Report["rounds"].AsInt(1) / 2;
            return [Read("memory round", middle, timed.FirstOrDefault())];
        }

        return
        [
            .. folder.Report["measurement"]["operators"].Items.Zip(timed, (measured, round) =>
                Read($"round while {measured["name"].AsString()} is measured",
                    round["round"].AsInt(0), round)),
        ];
    }

    private static DrawnStep[] StepsOf(CompiledFolder folder, Circuit circuit, int round, YamlValue? times)
    {
        List<Instruction[]> moments = Moments(folder, circuit, round);
        if (moments.Count == 0 || (times is not null && times.Items.Count != moments.Count))
        {
            throw new InputException(
                new Place(circuit.Source), $"round {round} is not the one that report.json describes");
        }

        if (times is null)
        {
            return [.. moments.Where(gates => gates.Length > 0).Select(gates => new DrawnStep(gates, null, null))];
        }

        List<DrawnStep> steps = [];
        double start = 0;
        foreach ((Instruction[] gates, YamlValue time) in moments.Zip(times.Items))
        {
            double ns = time.AsDouble(0, 1e12);
            if (ns > 0)
            {
                steps.Add(new DrawnStep(gates, start, ns));
            }

            start += ns;
        }

        return [.. steps];
    }

    /// <summary>Each round but the last ends with SHIFT_COORDS.</summary>
    private static List<Instruction[]> Moments(CompiledFolder folder, Circuit circuit, int round)
    {
        List<Instruction[]> moments = [];
        List<Instruction> gates = [];
        int ended = 0;
        foreach (Instruction line in circuit.Flattened().TakeWhile(_ => ended <= round))
        {
            ended += line.Gate == Gate.ShiftCoords ? 1 : 0;
            if (ended == round && line.Gate == Gate.Tick)
            {
                moments.Add([.. gates]);
                gates.Clear();
            }
            else if (ended == round && line.Gate.Kind is GateKind.Unitary or GateKind.Reset or GateKind.Measure)
            {
                gates.Add(line.Targets.All(target => target.Kind == TargetKind.Qubit && folder.Has(target.Value))
                    ? line
                    : throw new InputException(
                        new Place(circuit.Source, line.Line), "network.json lacks a qubit of this line"));
            }
        }

        return moments;
    }
}
