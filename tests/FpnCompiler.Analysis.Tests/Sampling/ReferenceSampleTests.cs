using System.Text;
using CsCheck;
using FpnCompiler.Analysis.Sampling;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis.Tests.Sampling;

public class ReferenceSampleTests
{
    [Theory]
    [InlineData("X 1\nM 0 1 !0\nMPAD 1 0", "01110")]
    [InlineData("H 0\nCX 0 200\nMXX 0 200\nMYY 0 200\nMZZ 0 200", "010")]
    [InlineData("RX 0\nS 0\nMY 0\nS 0\nMRX 0\nMX 0", "010")]
    [InlineData("RX 0\nSPP Z0\nMY 0\nRX 0\nSPP_DAG Z0\nMY 0", "01")]
    [InlineData("H 0\nCX 0 1\nX 1\nM 0 1\nCX rec[-1] 2\nM 2", "011")]
    [InlineData("RY 0\nX_ERROR(1) 0\nMY(1) 0\nMPP X0*Z0*X0*Z0", "01")]
    [InlineData("X 0\nM 0\nHERALDED_ERASE(1) 0 1\nCX sweep[0] 0\nM 0", "1001")]
    public void GivesKnownResults(string circuit, string results) =>
        Assert.Equal(results, string.Concat(ReferenceSample.Of(Circuit.Parse(circuit)).Select(result => result ? '1' : '0')));

    [Fact]
    public void AProductIsRefusedJustIfItsPhaseIsImaginary() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[1, 3]).Array[1, 6].ForAll(terms =>
        {
            GateTarget[] targets = [.. terms.SelectMany(term => new GateTarget[]
            {
                new(TargetKind.Combiner, 0), new(TargetKind.Qubit, term.Item1, (Pauli)term.Item2),
            })];
            var product = new Instruction(Gate.Named("MPP"), [.. targets[1..]], []);
            bool refused = Record.Exception(() => Circuit.Parse($"{product} X0")) is InputException;
            Assert.Equal(PauliProduct.Of(product)[0].Phase % 2 == 1, refused);
        }, 200);

    // Stim compares with its own noiseless run, so this checks our tableau's signs as well as the frames.
    [FactNeeding("stim")]
    public void StimTurnsOurMeasurementsIntoOurDetectors() => Gen.Int.Select(OfRecordsAlone).ForAll(
        circuit =>
        {
            using var folder = new ScratchFolder();
            var sampler = new FrameSampler(circuit);
            var batch = new ShotBatch();
            sampler.SampleMeasurements(3, 0, 20, batch);
            string[] files = ["--circuit", folder.Write("c.stim", circuit.ToString()), "--in", folder.Write("m.01", Text(batch))];
            (_, string converted, string error) = Outside.Run("stim", ["m2d", "--in_format=01", "--append_observables", .. files]);
            Assert.Equal("", error);
            sampler.Sample(3, 0, 20, batch);
            Assert.Equal(converted, Text(batch));
        },
        30);

    // An observable with Pauli targets is no function of the measurements.
    private static Circuit OfRecordsAlone(int seed) => new(
    [
        .. RandomCircuits.OfEveryGate(seed, 200).Flattened()
            .Where(each => each.Gate != Gate.ObservableInclude || each.Arguments[0] >= RandomCircuits.PauliObservables),
    ]);

    private static string Text(ShotBatch batch) =>
        Encoding.ASCII.GetString(new ShotWriter(ShotFormat.ZeroOne, ShotParts.Both).Encode(batch).Span);
}
