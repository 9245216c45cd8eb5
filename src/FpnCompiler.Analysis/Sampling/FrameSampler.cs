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

    private readonly Circuit circuit;
    private readonly Lazy<ImmutableArray<bool>> reference;

    /// <summary>Prepares to sample a circuit.</summary>
    /// <exception cref="InputException">It is beyond a limit.</exception>
    public FrameSampler(Circuit circuit)
    {
        CheckSize(circuit);
        double rows = (2.0 * circuit.QubitCount) + circuit.Size.Lookback + circuit.ObservableCount;
        MemoryLimit.Check(rows * Lanes.Count / 8, circuit.Source, "simulating this many qubits");
        this.circuit = circuit;
        reference = new(() => ReferenceSample.Of(circuit));
    }

    /// <inheritdoc/>
    public int DetectorCount => circuit.DetectorCount;

    /// <inheritdoc/>
    public int ObservableCount => circuit.ObservableCount;

    /// <summary>The bits in a vector: 512, 256 or 64.</summary>
    internal int Width { get; init; } = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 64;

    /// <inheritdoc/>
    public void Sample(ulong seed, long batchIndex, int shots, ShotBatch batch)
    {
        batch.Reset(DetectorCount, ObservableCount);
        Run(new RandomBits(seed, batchIndex), default, shots, batch);
    }

    /// <summary>
    /// The raw results behind the shots that <see cref="Sample"/> gives for the same arguments. The batch has one "detector" for each
    /// measurement, which fires if the result is 1.
    /// </summary>
    /// <exception cref="InputException">The circuit is too large for <see cref="ReferenceSample"/>.</exception>
    public void SampleMeasurements(ulong seed, long batchIndex, int shots, ShotBatch batch)
    {
        batch.Reset(circuit.MeasurementCount, 0);
        Run(new RandomBits(seed, batchIndex), reference.Value, shots, batch);
    }

    /// <summary>
    /// The errors in one of the shots that <see cref="Sample"/> gives for this seed and batch, in time order.
    /// </summary>
    public ImmutableArray<FaultLocation> ErrorsOf(ulong seed, long batchIndex, int shot)
    {
        var batch = new ShotBatch();
        batch.Reset(DetectorCount, ObservableCount);
        var log = new ErrorLog(shot % Lanes.Count);
        Run(new RandomBits(seed, batchIndex), default, shot + 1, batch, log);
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

    private void Run(
        RandomBits random, ImmutableArray<bool> results, int shots, ShotBatch batch, ErrorLog? ofLast = null)
    {
        Action<int, ShotBatch, ErrorLog?> run = Width switch
        {
            512 => new FrameRun<Width512>(circuit, random, results).Run,
            256 => new FrameRun<Width256>(circuit, random, results).Run,
            _ => new FrameRun<Width64>(circuit, random, results).Run,
        };
        while (batch.Count < shots)
        {
            int left = shots - batch.Count;
            run(Math.Min(Lanes.Count, left), batch, left <= Lanes.Count ? ofLast : null);
        }
    }
}
