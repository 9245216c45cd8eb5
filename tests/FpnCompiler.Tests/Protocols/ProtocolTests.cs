using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;
using FpnCompiler.Tests.Lowering;
using static FpnCompiler.Tests.Lowering.HandSchedules;

namespace FpnCompiler.Tests.Protocols;

public class ProtocolTests
{
    private const int XAncilla = 8;
    private const int ZAncilla = 9;

    [Theory]
    [InlineData("sx cz", true)]
    [InlineData("sx cz", false)]
    [InlineData("sx ecr", false)]
    [InlineData("sx cx", true)]
    public void ACodeWithNoFixedDataQubitsGetsItsDetectorsFromItsFlows(string gates, bool reset)
    {
        var experiment = new Experiment(Teleported(rounds: 4), Device(gates, 10, reset), Basis.X);
        DetectorMap map = experiment.DetectorMap;
        Assert.Equal([0, 1, 1, 2, 2, 3, 3, 4], map.Detectors.Select(detector => (int)detector.Coordinates[2]));
        for (int seed = 0; seed < 3; seed++)
        {
            List<bool> record = new StateVector(10, seed).Run(experiment.ToQasm());
            Assert.Contains(true, record);
            Assert.All(map.Detectors.Concat(map.Observables), parity => Assert.Equal(0, parity.Bits.Count(bit => record[bit]) % 2));
        }

        Assert.Equal(1, ErrorAnalysis.ToDem(experiment.Noisy(1e-3)).ObservableCount);
    }

    [Theory]
    [InlineData(true, new[] { 1, 1, 98, 1, 1 })]
    [InlineData(false, new[] { 1, 1, 1, 97, 1, 1 })]
    public void RunsFoldOnceEveryDetectorHasItsFullPast(bool reset, int[] repeats)
    {
        Protocol memory = MemoryProtocol.Build(Repetition, RepetitionRound, Basis.Z, rounds: 100, measureProxies: !reset);
        Assert.Equal(repeats, FlowChain.Of(reset ? memory : ResetRemoval.Run(memory)).Select(run => run.Segment.Repeats));
    }

    [Fact]
    public void AQubitThatIsDiscardedCannotDoWithoutReset() => Assert.Throws<ArgumentException>(
        () => ResetRemoval.Run(MemoryProtocol.Build(FourTwoTwo, FourTwoTwoRound, Basis.Z, rounds: 2, measureProxies: false)));

    [Fact]
    public Task FlowsWithoutReset() => Verify(new Experiment(
        MemoryProtocol.Build(Repetition, RepetitionRound, Basis.Z, rounds: 2, measureProxies: true),
        Device("sx cz", 5, reset: false),
        Basis.Z).FlowsText);

    /// <summary>Each round measures the [[4,2,2]] code, teleports it to the other four qubits, and applies H to all of them.</summary>
    private static Protocol Teleported(int rounds)
    {
        var block = new Block(0, Basis.X);
        ImmutableArray<QubitBasis> inX = [.. block.Qubits.Select(qubit => new QubitBasis(qubit, Basis.X))];
        List<Segment> segments =
            [new("prepare", [new Preparation(inX)], [new([], block.X, []), new([], block.Logical, []) { Observable = 0 }])];
        for (int round = 0; round < rounds; round++)
        {
            var next = new Block(4 - block.Qubits[0], block.Logical.Basis.Dual());
            segments.Add(Round(block, next));
            block = next;
        }

        segments.Add(new("readout", [new Measurement(inX)],
        [
            new([block.X], null, [0, 1, 2, 3]) { Detector = DetectorCoordinates.Check(0, 0, isZ: false) },
            new([block.Logical], null, [0, 1]) { Observable = 0 },
        ]));
        return new Protocol([.. segments]);
    }

    private static Segment Round(Block from, Block to)
    {
        QubitBasis[] ancillas = [new(XAncilla, Basis.X), new(ZAncilla, Basis.Z)];
        ImmutableArray<Layer> layers =
        [
            new Preparation([.. to.Qubits.Select(qubit => new QubitBasis(qubit, Basis.Z)), .. ancillas]),
            .. from.Qubits.Select(qubit => new CnotLayer([new Cnot(XAncilla, qubit)])),
            .. from.Qubits.Select(qubit => new CnotLayer([new Cnot(qubit, ZAncilla)])),
            new CnotLayer([.. from.Qubits.Zip(to.Qubits, (source, copy) => new Cnot(source, copy))]),
            new HadamardLayer([.. to.Qubits]),
            new Measurement([.. from.Qubits.Select(qubit => new QubitBasis(qubit, Basis.X)), .. ancillas]),
        ];
        ImmutableArray<Flow> flows =
        [
            new([from.X], null, [4]) { Detector = DetectorCoordinates.Check(0, 0, isZ: false) },
            new([from.Z], null, [5]) { Detector = DetectorCoordinates.Check(0, 0, isZ: true) },
            new([], to.Z, [0, 1, 2, 3, 4]),
            new([], to.X, [5]),
            new([from.Logical], to.Logical, from.Logical.Basis == Basis.X ? [0, 1] : []) { Observable = 0 },
        ];
        return new Segment("round", layers, flows) { DataQubits = [.. from.Qubits] };
    }

    private sealed class Block(int first, Basis logical)
    {
        public int[] Qubits { get; } = [.. Enumerable.Range(first, 4)];

        public PauliOperator X { get; } = new("X", Basis.X, Enumerable.Range(first, 4));

        public PauliOperator Z { get; } = new("Z", Basis.Z, Enumerable.Range(first, 4));

        public PauliOperator Logical { get; } = new("L", logical, [first, first + 1]);
    }
}
