using FpnCompiler.Codes;
using FpnCompiler.Decoding;
using FpnCompiler.Experiments.Hardware;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>How often a detector fired, beside how often the error model says it should.</summary>
/// <param name="Coordinates">The detector's coordinates.</param>
/// <param name="Measured">The share of shots in which it fired.</param>
/// <param name="Predicted">Its probability under the error model.</param>
internal readonly record struct DetectorRate(ImmutableArray<double> Coordinates, double Measured, double Predicted);

/// <summary>The decoded shots of a memory experiment that ran on a device.</summary>
internal sealed class HardwareResults
{
    private const int ChunkSize = 4096;

    private HardwareResults(CompiledMemory memory, string decoder, ShotTally[] tallies, ImmutableArray<string> notes)
    {
        Notes = notes;
        Basis = Enum.Parse<Basis>(memory.Map.Basis);
        Rounds = memory.Map.Rounds;
        LogicalQubits = memory.Map.Observables.Length;
        Decoder = decoder;
        Shots = tallies.Sum(tally => tally.Shots);
        Errors = tallies.Sum(tally => tally.Errors);
        GaveUp = tallies.Sum(tally => tally.GaveUp);
        RawErrors = tallies.Sum(tally => tally.RawErrors);
        Detectors =
        [
            .. memory.PredictedRates().Select((predicted, i) =>
                new DetectorRate(memory.Map.Detectors[i].Coordinates, (double)tallies.Sum(tally => tally.Firings[i]) / Shots, predicted)),
        ];
    }

    /// <summary>The experiment's basis.</summary>
    public Basis Basis { get; }

    /// <summary>Its number of rounds.</summary>
    public int Rounds { get; }

    /// <summary>Its number of observables.</summary>
    public int LogicalQubits { get; }

    /// <summary>The decoder that was used.</summary>
    public string Decoder { get; }

    /// <summary>The number of shots.</summary>
    public long Shots { get; }

    /// <summary>The shots in which any logical qubit was wrong after decoding, with those that the decoder gave up on.</summary>
    public long Errors { get; }

    /// <summary>The shots that the decoder found no explanation for.</summary>
    public long GaveUp { get; }

    /// <summary>The shots in which any logical qubit was wrong before decoding.</summary>
    public long RawErrors { get; }

    /// <summary>The logical error rate of the whole block, over all the rounds.</summary>
    public ErrorRate BlockRate => ErrorRate.Of(Errors, Shots);

    /// <summary>Each detector's measured and predicted rate.</summary>
    public ImmutableArray<DetectorRate> Detectors { get; }

    /// <summary>What was assumed or passed over in reading the files.</summary>
    public ImmutableArray<string> Notes { get; }

    /// <summary>Says so if some detectors look like coin flips that should not, as after a mix-up of files; else null.</summary>
    public string? Warning
    {
        get
        {
            // Five standard deviations of a fair coin's mean.
            double margin = 2.5 / Math.Sqrt(Shots);
            int random = Detectors.Count(rate => rate.Measured > 0.4 && rate.Measured > rate.Predicted + Math.Max(0.15, margin));
            return random == 0 ? null
                : $"{random} of {Detectors.Length} detectors fire in over 40% of shots, far above their prediction. "
                + "Check the basis, the bit order and that this is the circuit that ran; if all are right, a qubit has failed.";
        }
    }

    /// <summary>Reads measured shots, applies the experiment's detector map and decodes them with its error model.</summary>
    /// <param name="compiled">A compiled folder, or one of the files of the experiment that ran.</param>
    /// <param name="basis">Which experiment ran; needed with a folder.</param>
    /// <param name="shotFiles">The files of shots, which are added together.</param>
    /// <param name="options">How to read and decode them.</param>
    /// <exception cref="InputException">A file is malformed, holds no shots, or does not fit the circuit.</exception>
    public static HardwareResults Decode(string compiled, Basis? basis, IEnumerable<string> shotFiles, HardwareOptions? options = null)
    {
        options ??= new();
        CompiledMemory memory = CompiledMemory.Load(compiled, basis);
        IDecoder decoder = Decoders.Create(options.Decoder, memory.Model);
        int threads = options.Threads < 1
            ? throw new InputException("--threads must be at least 1")
            : Math.Min(options.Threads ?? int.MaxValue, Environment.ProcessorCount);
        ShotTally[] tallies = [.. Enumerable.Range(0, threads).Select(i => new ShotTally(memory.Map, i == 0 ? decoder : decoder.Fork()))];
        var context = new ShotContext(memory, options);
        var seen = new HashSet<string>();
        foreach (string path in shotFiles)
        {
            long before = tallies.Sum(tally => tally.Shots);
            if (!seen.Add(File.Exists(path) ? RealPath.Of(path) : path))
            {
                throw new InputException(new Place(path), "this file is given twice, and its shots would count twice");
            }

            foreach (Outcome[] chunk in MeasurementFile.Read(path, context).Chunk(ChunkSize))
            {
                Parallel.For(0, threads, thread =>
                {
                    for (int i = thread; i < chunk.Length; i += threads)
                    {
                        tallies[thread].Add(chunk[i]);
                    }
                });
            }

            if (tallies.Sum(tally => tally.Shots) == before)
            {
                throw new InputException(new Place(path), "the file holds no shots");
            }
        }

        return seen.Count > 0
            ? new HardwareResults(memory, decoder.Name, tallies, context.Notes)
            : throw new InputException("no file of shots was given");
    }

    /// <summary>The results as a summary and a table of detectors.</summary>
    public override string ToString() => HardwareReport.Text(this);

    /// <summary>The results as JSON.</summary>
    public string ToJson() => HardwareReport.Json(this);
}
