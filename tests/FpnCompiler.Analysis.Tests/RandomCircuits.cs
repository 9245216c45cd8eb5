using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Tests;

/// <summary>Random circuits for the analysis and the samplers.</summary>
internal static class RandomCircuits
{
    /// <summary>Only the observables below this have Pauli targets.</summary>
    public const int PauliObservables = 3;

    private const int Qubits = 3;

    private static readonly Gate[] Unitaries = [.. Gate.All.Where(gate => gate.Kind is GateKind.Unitary or GateKind.RotateProduct)];
    private static readonly Gate[] Collapses =
        [.. Gate.All.Where(gate => (gate.Measures && !gate.IsNoise) || gate.Kind == GateKind.Reset)];
    private static readonly Gate[] Channels = [.. Gate.All.Where(gate => gate.IsNoise)];
    private static readonly string[] Tags = ["", "", "", "", "idle", "a]b#\\"];

    /// <summary>Any instructions, with a detector or observable on every parity of results that is fixed.</summary>
    /// <param name="seed">The seed.</param>
    /// <param name="length">About how many instructions.</param>
    /// <param name="independentNoise">Whether to keep to channels that an error model describes exactly.</param>
    /// <param name="gauges">How many more detectors to put on any two results, so that most of them are random.</param>
    public static Circuit OfEveryGate(int seed, int length, bool independentNoise = false, int gauges = 0)
    {
        var random = new Random(seed);
        Gate[] channels = independentNoise ? Array.FindAll(Channels, IsIndependent) : Channels;
        var operations = new List<Operation> { new Instruction(Gate.M, [GateTarget.Qubit(0)], []) };
        while (operations.Count < length)
        {
            operations.AddRange(random.Next(30) switch
            {
                0 => Circuit.Parse(Pick(random, "TICK", "QUBIT_COORDS(1, 2.5) 1", "SHIFT_COORDS(0.5, 1)")).Operations,
                1 => [new RepeatBlock(random.Next(1, 4), new Circuit([.. AnyGate(), .. AnyGate()]))],
                2 => PauliObservable(Step(Pick(random, channels), random), random),
                _ => AnyGate(),
            });
        }

        var body = new Circuit([.. operations]);
        IEnumerable<Instruction> randomDetectors = Enumerable.Range(0, gauges).Select(_ => new Instruction(
            Gate.Detector,
            [.. Enumerable.Range(0, 2).Select(_ => GateTarget.Record(~random.Next(body.MeasurementCount)))],
            []));
        Operation[] all = [.. operations, .. FixedParities(body, random), .. randomDetectors];
        return Circuit.Parse(new Circuit([.. all.Select(each => each with { Tag = Pick(random, Tags) })]).ToString());

        Operation[] AnyGate() => Step(Pick(random, Pick(random, Unitaries, Collapses, channels)), random);
    }

    /// <summary>Nested repeats of gates that keep the Z basis, so that any parity of results is a detector.</summary>
    public static Circuit WithRepeats(int seed)
    {
        var random = new Random(seed);
        return Circuit.Parse($"M 0 1 2\n{Block(0)}M(0.01) 0 1 2\nDETECTOR(7) rec[-1] rec[-4]\nOBSERVABLE_INCLUDE(1) rec[-2]");

        string Block(int depth) => string.Concat(Enumerable.Range(0, random.Next(3, 10)).Select(_ => Line(depth, random.Next(3)) + "\n"));

        string Line(int depth, int qubit) => depth < 2 && random.Next(3 + (4 * depth)) == 0
            ? $"REPEAT {random.Next(1, 25 - (12 * depth))} {{\n{Block(depth + 1)}}}"
            : Pick(
                random,
                $"CX {qubit} {(qubit + 1) % 3}",
                $"SWAP {qubit} {(qubit + 1) % 3}",
                $"CX rec[-2] {qubit}",
                $"MR(0.02) {qubit}",
                $"M {qubit}",
                "R 0 1 2",
                $"HERALDED_ERASE(0.01) {qubit}",
                $"DEPOLARIZE1[idle](0.02) {qubit}",
                $"X_ERROR({Pick(random, "0.001", "0.7")}) {qubit}",
                $"DEPOLARIZE2(0.01) {qubit} {(qubit + 1) % 3}",
                $"DETECTOR({qubit}, 1) rec[-1]",
                $"DETECTOR rec[-1] rec[-3]",
                $"OBSERVABLE_INCLUDE({qubit}) rec[-2]",
                "SHIFT_COORDS(0.1, 1)");
    }

    /// <summary>A repetition-code memory experiment.</summary>
    public static Circuit Repetition(long rounds) => Circuit.Parse($$"""
        R 0 1 2 3 4
        MR 1 3
        REPEAT {{rounds}} {
            CX 0 1 2 3
            DEPOLARIZE2(0.03) 0 1 2 3
            TICK
            CX 2 1 4 3
            PAULI_CHANNEL_1(0.01, 0.02, 0.03) 0 2 4
            MR(0.02) 1 3
            SHIFT_COORDS(0, 1)
            DETECTOR(1, 0) rec[-2] rec[-4]
            DETECTOR(3, 0) rec[-1] rec[-3]
        }
        M(0.01) 0 2 4
        DETECTOR(1, 1) rec[-2] rec[-3] rec[-5]
        DETECTOR(3, 1) rec[-1] rec[-2] rec[-4]
        OBSERVABLE_INCLUDE(0) rec[-1]
        """);

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static bool IsIndependent(Gate channel) =>
        channel != Gate.ElseCorrelatedError && !channel.Measures
            && !channel.Name.StartsWith("PAULI", StringComparison.Ordinal);

    private static Operation[] Step(Gate gate, Random random) => gate == Gate.ElseCorrelatedError
        ? [Application(Gate.Named("E"), random), Application(gate, random)]
        : [Application(gate, random)];

    // A product joins an observable, and after some noise so does its measurement, which makes the sum deterministic.
    private static Operation[] PauliObservable(Operation[] noise, Random random)
    {
        Gate measure = Gate.Named("MPP");
        ImmutableArray<GateTarget> product = [.. Targets(measure, random)];
        ImmutableArray<double> observable = [random.Next(PauliObservables)];
        return
        [
            new Instruction(
                Gate.ObservableInclude, product.RemoveAll(term => term.Kind == TargetKind.Combiner), observable),
            .. noise,
            new Instruction(measure, product, []),
            new Instruction(Gate.ObservableInclude, [GateTarget.Record(-1)], observable),
        ];
    }

    private static Instruction Application(Gate gate, Random random)
    {
        int count = gate.Measures && !gate.IsNoise ? random.Next(2) : gate.ArgumentCount.Least;
        double[] arguments = [.. Enumerable.Range(0, count).Select(_ => Pick(random, 0, 0.1, 0.1, 0.2) * random.NextDouble() / count)];
        return new Instruction(gate, [.. Enumerable.Range(0, random.Next(1, 3)).SelectMany(_ => Targets(gate, random))], [.. arguments]);
    }

    private static IEnumerable<GateTarget> Targets(Gate gate, Random random)
    {
        if (gate.Kind == GateKind.Pad)
        {
            return [GateTarget.Qubit(random.Next(2))];
        }

        GateTarget[] targets =
        [
            .. Enumerable.Range(0, Qubits).OrderBy(_ => random.Next()).Take(gate.Arity > 0 ? gate.Arity : random.Next(1, Qubits + 1)).Select(
                qubit => new GateTarget(
                    TargetKind.Qubit,
                    qubit,
                    gate.Arity == 0 ? (Pauli)random.Next(1, 4) : Pauli.I,
                    (gate.Measures || gate.Kind == GateKind.RotateProduct) && random.Next(3) == 0)),
        ];
        if ((gate.Controls.First == Pauli.Z || gate.Controls.Second == Pauli.Z) && random.Next(2) == 0)
        {
            targets[gate.Controls.First == Pauli.Z ? 0 : 1] =
                Pick(
                    random, GateTarget.Record(-1), GateTarget.Record(-1), new GateTarget(TargetKind.Sweep, random.Next(5)));
        }

        return gate.Kind is GateKind.MeasureProduct or GateKind.RotateProduct
            ? targets.SelectMany(term => new[] { new GateTarget(TargetKind.Combiner, 0), term }).Skip(1)
            : targets;
    }

    // Gaussian elimination on how each result varies over noiseless shots.
    private static IEnumerable<Instruction> FixedParities(Circuit circuit, Random random)
    {
        Circuit noiseless = circuit.WithoutNoise();
        int results = noiseless.MeasurementCount;
        var batch = new ShotBatch();
        new FrameSampler(noiseless).SampleMeasurements(1, 0, results + 64, batch);
        var pivots = new SortedDictionary<int, (SortedSet<int> Shots, SortedSet<int> Results)>();
        for (int result = 0; result < results; result++)
        {
            bool first = batch.Detectors(0).Contains(result);
            SortedSet<int> differing = [.. Enumerable.Range(0, batch.Count).Where(shot => batch.Detectors(shot).Contains(result) != first)];
            SortedSet<int> parity = [result];
            while (differing.Count > 0 && pivots.TryGetValue(differing.Min, out var pivot))
            {
                differing.SymmetricExceptWith(pivot.Shots);
                parity.SymmetricExceptWith(pivot.Results);
            }

            if (differing.Count > 0)
            {
                pivots[differing.Min] = (differing, parity);
                continue;
            }

            ImmutableArray<GateTarget> records = [.. parity.Select(index => GateTarget.Record(index - results))];
            yield return random.Next(5) == 0
                ? new(Gate.ObservableInclude, records, [random.Next(70)])
                : new(Gate.Detector, records, [result]);
        }
    }
}
