using System.Runtime.Intrinsics;
using FpnCompiler.Analysis.Sampling;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis;

/// <summary>
/// Samples a circuit gate by gate with Pauli frames. It is exact for every channel, and shares no propagation with
/// <see cref="ErrorAnalysis"/>, so each checks the other. A detector that is not deterministic comes out random.
/// </summary>
internal sealed class FrameSampler : IShotSampler
{
    private const int LookbackLimit = 10_000_000;

    /// <exception cref="InputException">The circuit is beyond a limit.</exception>
    public FrameSampler(Circuit circuit)
    {
        CheckSize(circuit);
        double rows = (2.0 * circuit.QubitCount) + circuit.Size.Lookback + circuit.ObservableCount;
        MemoryLimit.Check(rows * Lanes.Count / 8, circuit.Source, "simulating this many qubits");
        Circuit = circuit;
    }

    public Circuit Circuit { get; }

    public int DetectorCount => Circuit.DetectorCount;

    public int ObservableCount => Circuit.ObservableCount;

    /// <summary>The bits in a vector: 512, 256 or 64.</summary>
    internal int Width { get; init; } = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 64;

    public void Sample(ulong seed, long batchIndex, int shots, ShotBatch batch)
    {
        batch.Reset(DetectorCount, ObservableCount);
        Run(new RandomBits(seed, batchIndex), ofResults: false, shots, batch);
    }

    /// <summary>
    /// For the shots that <see cref="Sample"/> gives for the same arguments, the results that differ from one noiseless
    /// run's. The batch has one "detector" for each measurement.
    /// </summary>
    public void SampleResultFlips(ulong seed, long batchIndex, int shots, ShotBatch batch)
    {
        batch.Reset(Circuit.MeasurementCount, 0);
        Run(new RandomBits(seed, batchIndex), ofResults: true, shots, batch);
    }

    /// <summary>
    /// The errors in one of the shots that <see cref="Sample"/> gives for this seed and batch, in time order.
    /// </summary>
    public ImmutableArray<FaultLocation> ErrorsOf(ulong seed, long batchIndex, int shot)
    {
        var batch = new ShotBatch();
        batch.Reset(DetectorCount, ObservableCount);
        var log = new ErrorLog(shot % Lanes.Count);
        Run(new RandomBits(seed, batchIndex), ofResults: false, shot + 1, batch, log);
        return [.. log.Errors];
    }

    internal static void CheckSize(Circuit circuit)
    {
        if (circuit.Size.Lookback > LookbackLimit || circuit.DetectorCount > StimLimits.UnrolledModel)
        {
            throw new InputException(
                new Place(circuit.Source), $"sampling is limited to {StimLimits.UnrolledModel} detectors and lookbacks of {LookbackLimit}");
        }
    }

    private void Run(RandomBits random, bool ofResults, int shots, ShotBatch batch, ErrorLog? ofLast = null)
    {
        Action<int, ShotBatch, ErrorLog?> run = Width switch
        {
            512 => new FrameRun<Width512>(Circuit, random, ofResults).Run,
            256 => new FrameRun<Width256>(Circuit, random, ofResults).Run,
            _ => new FrameRun<Width64>(Circuit, random, ofResults).Run,
        };
        while (batch.Count < shots)
        {
            int left = shots - batch.Count;
            run(Math.Min(Lanes.Count, left), batch, left <= Lanes.Count ? ofLast : null);
        }
    }
}
