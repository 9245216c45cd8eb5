using CsCheck;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis.Tests.Errors;

public class FaultLocationTests
{
    [Fact]
    public void EveryFaultReplaysToItsSymptoms() => Gen.Int.ForAll(
        seed =>
        {
            Circuit circuit = seed % 3 == 0 ? RandomCircuits.WithRepeats(seed) : RandomCircuits.OfEveryGate(seed, 120);
            Fault[] faults = [.. ErrorAnalysis.ToDem(circuit).Faults.Take(60)];
            foreach ((Fault fault, FaultLocation location) in faults.Zip(ErrorAnalysis.Locate(circuit, faults)))
            {
                Symptoms replayed = ErrorAnalysis.Replay(circuit, [location]);
                Assert.Equal(fault.Detectors.ToArray(), replayed.Detectors.ToArray());
                Assert.Equal(fault.Observables.ToArray(), replayed.Observables.ToArray());
            }
        },
        40);

    [Fact]
    public void ALogicalErrorIsLocatedAndGoesUndetected()
    {
        Circuit circuit = RandomCircuits.Repetition(5);
        ImmutableArray<FaultLocation> witness = ErrorAnalysis.Locate(circuit, [new(0.1, [2], []), new(0.1, [2, 3], []), new(0.1, [3], [0])]);
        Assert.Equal("X4 from PAULI_CHANNEL_1 4 at tick 1 (line 8)", witness[2].ToString());
        Symptoms replayed = ErrorAnalysis.Replay(circuit, witness);
        Assert.Empty(replayed.Detectors);
        Assert.Equal([0], replayed.Observables.ToArray());
    }

    [Fact]
    public void NamesAWrongResult() => Assert.Equal(
        "wrong result 5 from MR 3 at tick 2 (line 9)",
        ErrorAnalysis.Locate(RandomCircuits.Repetition(5), [new(0.1, [3, 5], [])])[0].ToString());

    [Theory]
    [InlineData("HERALDED_ERASE(0.1) 1 0\nM 0\nDETECTOR rec[-2]\nDETECTOR rec[-1]", "X0 with herald 1 from HERALDED_ERASE 0")]
    [InlineData("HERALDED_ERASE(0.1) 1 0\nDETECTOR rec[-2]\nDETECTOR rec[-2]", "herald 0 from HERALDED_ERASE 1")]
    [InlineData("RX 1 0\nM 0\nDETECTOR rec[-1]\nDETECTOR rec[-1]", "gauge X0 from RX 0")]
    [InlineData("MX 0\nDETECTOR rec[-1]\nDETECTOR rec[-1]", "gauge Z0 from R 0")]
    public void NamesHeraldsAndGauges(string text, string expected)
    {
        var circuit = Circuit.Parse(text);
        ImmutableArray<FaultLocation> found = ErrorAnalysis.Locate(circuit, [new(0.1, [0, 1], [])]);
        Assert.StartsWith($"{expected} at tick 0", found[0].ToString());
        Assert.Equal([0, 1], ErrorAnalysis.Replay(circuit, found).Detectors.ToArray());
    }

    [Fact]
    public void RefusesAFaultThatTheCircuitLacks() => Assert.Contains(
        "no single error flips just D0 D9",
        Assert.Throws<InputException>(() => ErrorAnalysis.Locate(RandomCircuits.Repetition(5), [new(0.1, [0, 9], [])])).Message);
}
