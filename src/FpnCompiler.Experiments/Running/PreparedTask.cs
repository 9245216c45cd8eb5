using System.Buffers.Binary;
using System.Text.Json.Nodes;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding;
using FpnCompiler.Experiments.Results;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Running;

/// <summary>An experiment with its sampler and decoder built, and its identity fixed.</summary>
internal sealed class PreparedTask
{
    private const int DecoderRevision = 2;

    // Just below the heap in which mwpm ran out on long surface and repetition memories, so tasks that fit are let in.
    private const long BytesPerFault = 200;
    private const long BytesPerDetector = 50;

    private static readonly TimeSpan StopCheckInterval = TimeSpan.FromSeconds(0.1);

    private readonly Experiment experiment;

    // Of the circuit alone. Decoders of one circuit see the same shots, which sharpens their comparison.
    private readonly byte[] circuitHash;

    /// <exception cref="InputException">
    /// The circuit has no error model, or the memory, postselection or decoder does not fit it.
    /// </exception>
    public PreparedTask(Experiment experiment)
    {
        this.experiment = experiment;
        Circuit = experiment.Model is null ? experiment.Circuit() : null;
        if (Circuit is { ObservableCount: 0 })
        {
            throw new InputException(
                new Place(Circuit.Source), "the circuit has no OBSERVABLE_INCLUDE, so no shot can fail");
        }

        Model = Circuit is null ? experiment.Model!() : ErrorAnalysis.ToDem(Circuit);
        if (Model.ObservableCount == 0)
        {
            throw new InputException("the model has no observable, so no shot can fail");
        }

        // A model that is too large is refused before any time goes into unrolling it.
        _ = Model.Unrollable;
        MemoryLimit.Check(
            (BytesPerFault * Model.FaultCount) + (BytesPerDetector * Model.DetectorCount),
            experiment.Label,
            $"decoding {Wording.Count(Model.FaultCount)} faults on {Wording.Count(Model.DetectorCount)} detectors");
        Postselection = new Postselection(experiment, Model);
        Decoder = experiment.CreateDecoder is { } create
            ? Checked(create(Model))
            : Decoders.Create(experiment.Decoder, Model);
        Sampler = Circuit is null ? new DemSampler(Model) : ShotSampler.For(Circuit);
        circuitHash = Circuit is null ? TaskIdentity.Hash(Model.ToString()) : TaskIdentity.Hash(Circuit);
        List<KeyValuePair<string, JsonNode?>> metadata = [.. experiment.Metadata, .. Postselection.Metadata];

        // Version 0.1.0 took no lone models, and the coordinates of compiled circuits are true.
        bool isCompiled = experiment.Metadata.ContainsKey("strategy") && experiment.Metadata.ContainsKey("qubits");
        if (Circuit is not null && !isCompiled && Decoder is NormalisingDecoder { Reinterprets: true })
        {
            SupersededId = TaskIdentity.Of(
                circuitHash, Decoder.Name, metadata.Where(entry => entry.Key != MetadataKeys.DecoderRevision)).Id;
            metadata.Add(new(MetadataKeys.DecoderRevision, DecoderRevision));
        }

        Identity = TaskIdentity.Of(circuitHash, Decoder.Name, metadata) with { Family = experiment.Family?.Invoke() };
    }

    /// <summary>The task's id, decoder and metadata, with no shots.</summary>
    public TaskResult Identity { get; }

    /// <summary>The id that the task had while decoders misread its model, or null if they never did.</summary>
    public string? SupersededId { get; }

    /// <summary>A short name for messages.</summary>
    public string Label => $"{experiment.Label} {Decoder.Name}";

    /// <summary>Null if the experiment has only a model.</summary>
    public Circuit? Circuit { get; }

    public DetectorErrorModel Model { get; }

    public IDecoder Decoder { get; }

    public IShotSampler Sampler { get; private set; }

    public Postselection Postselection { get; }

    /// <summary>
    /// Prepares an experiment. Gives null if stopped, or if it cannot run, and then adds the reason to the problems.
    /// </summary>
    public static PreparedTask? Try(Experiment experiment, Limits limits, List<string> problems, Func<bool> mustStop)
    {
        try
        {
            // Building a decoder cannot be interrupted, so a stop leaves it behind.
            Task<PreparedTask> building =
                Task.Factory.StartNew(() => new PreparedTask(experiment), TaskCreationOptions.LongRunning);
            while (Task.WaitAny([building], StopCheckInterval) < 0)
            {
                if (mustStop())
                {
                    return null;
                }
            }

            PreparedTask task = building.GetAwaiter().GetResult();
            return limits.MaxShots is not null || limits.MaxSeconds is not null || task.CanFail()
                ? task
                : throw new InputException(
                    "no fault flips an observable, so waiting for errors would never end; limit the shots or the time");
        }
        catch (InputException e)
        {
            problems.Add(e.Place is null ? $"{experiment.Label}: {e.Message}" : e.Message);
        }
        catch (Exception e) when (e.GetBaseException() is OutOfMemoryException)
        {
            problems.Add(OutOfMemory(experiment));
        }

        return null;
    }

    /// <summary>Why a task failed when the estimate of its memory let it start.</summary>
    public static string OutOfMemory(Experiment experiment) => $"{experiment.Label}: the task ran out of memory, whose "
        + $"limit is {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MiB; use fewer rounds or threads";

    /// <summary>
    /// Says which decoder was taken, how many detectors are postselected, and if stored rows no longer count.
    /// </summary>
    public void Announce(Action<string>? notify, TaskTotals stored)
    {
        if (SupersededId is not null && stored.Total(SupersededId) is not null)
        {
            notify?.Invoke($"warning: {Label}: the stored rows without {MetadataKeys.DecoderRevision} come from a "
                + "decoder that could misread this circuit, and are not counted");
        }

        if (experiment.CreateDecoder is null && experiment.Decoder != Decoder.Name)
        {
            notify?.Invoke($"{experiment.Label}: {experiment.Decoder} took {Decoder.Name}");
        }

        if (experiment.PostselectedDetectors is not null)
        {
            notify?.Invoke($"{experiment.Label}: postselecting {Wording.Count(Postselection.DetectorCount)} of "
                + $"{Wording.Count(Model.DetectorCount)} detectors");
        }
    }

    /// <summary>The same decoder on other noise, whose counts do not belong to <see cref="Identity"/>.</summary>
    public PreparedTask With(IShotSampler sampler)
    {
        var copy = (PreparedTask)MemberwiseClone();
        copy.Sampler = sampler;
        return copy;
    }

    /// <summary>The sampler's seed for a stream.</summary>
    public ulong SeedOf(string stream) =>
        BinaryPrimitives.ReadUInt64LittleEndian(TaskIdentity.Hash(circuitHash, stream));

    // The name is all that tells a decoder's rows from another's.
    private static IDecoder Checked(IDecoder own)
    {
        if (own.Name is not { Length: > 0 } name || name != Wording.Printable(name).Trim())
        {
            throw new InputException("a decoder needs a name of one line, with no space at either end");
        }

        return Decoders.Names.Contains(name) && own.GetType().Assembly != typeof(Decoders).Assembly
            ? throw new InputException(
                $"{Spelling.Quote(name)} names a built-in decoder, whose results yours would be mixed with")
            : own;
    }

    private bool CanFail() => Model.Faults.Any(fault => fault.Probability > 0 && !fault.Observables.IsEmpty);
}
