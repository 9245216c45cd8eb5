using FpnCompiler.Circuits.StimText;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>
/// Independent faults and what each one flips. A model read or derived with repeats stays folded, and is written so;
/// <see cref="Faults"/> and <see cref="Coordinates"/> unroll it on first use.
/// </summary>
public sealed class DetectorErrorModel
{
    // The least that an unrolled fault and a detector's coordinates take in memory, without their numbers.
    private const int FaultBytes = 88;
    private const int DetectorBytes = 8;

    private readonly string source = "model";
    private readonly Lazy<ImmutableArray<Fault>> faults;
    private readonly Lazy<ImmutableArray<ImmutableArray<double>>> coordinates;
    private readonly ModelBlock? folded;
    private readonly InputException? tooLarge;

    /// <summary>A model without repeats.</summary>
    /// <param name="faults">The faults. Two may have the same symptoms.</param>
    /// <param name="coordinates">One entry per detector, empty where it has none.</param>
    /// <param name="observableCount">The number of logical observables.</param>
    public DetectorErrorModel(ImmutableArray<Fault> faults, ImmutableArray<ImmutableArray<double>> coordinates, int observableCount)
    {
        this.faults = new(faults);
        this.coordinates = new(coordinates);
        FaultCount = faults.Length;
        DetectorCount = coordinates.Length;
        ObservableCount = observableCount;
    }

    internal DetectorErrorModel(ModelBlock folded, int detectorCount, int observableCount, string source)
    {
        ModelBlock.Totals totals = folded.Measure();
        this.folded = folded;
        this.source = source;
        faults = new(() => Holding(totals.Faults * FaultBytes).UnrollFaults());
        coordinates = new(() => Holding((double)detectorCount * DetectorBytes).UnrollCoordinates(detectorCount));
        FaultCount = (long)totals.Faults;
        DetectorCount = detectorCount;
        ObservableCount = observableCount;
        tooLarge = TooLarge(totals) is { } cause ? new InputException(new Place(source), cause) : null;
    }

    /// <summary>The faults, with repeats unrolled and shifts applied. Two may have the same symptoms.</summary>
    /// <exception cref="InputException">The model is too large to unroll.</exception>
    public ImmutableArray<Fault> Faults => faults.Value;

    /// <summary>Each detector's coordinates, empty where it has none.</summary>
    /// <exception cref="InputException">The model is too large to unroll.</exception>
    public ImmutableArray<ImmutableArray<double>> Coordinates => coordinates.Value;

    /// <summary>The number of faults, known without unrolling.</summary>
    public long FaultCount { get; }

    /// <summary>The number of detectors.</summary>
    public int DetectorCount { get; }

    /// <summary>The number of logical observables.</summary>
    public int ObservableCount { get; }

    /// <summary>The statements, with repeats kept.</summary>
    internal ModelBlock Folded => folded ?? ModelBlock.Of(Faults, Coordinates);

    internal bool CanUnroll => tooLarge is null;

    /// <summary><see cref="Folded"/>, for a caller whose work grows with the unrolled size.</summary>
    internal ModelBlock Unrollable => tooLarge is null ? Folded : throw tooLarge;

    /// <summary>Reads Stim's detector-error-model format.</summary>
    /// <param name="text">The model.</param>
    /// <param name="source">Its name in messages.</param>
    /// <exception cref="InputException">It is malformed or beyond a limit.</exception>
    public static DetectorErrorModel Parse(string text, string source = "model") => ModelReader.Read(text, source);

    /// <summary>Reads a <c>.dem</c> file.</summary>
    /// <exception cref="InputException">It is unreadable, malformed or beyond a limit.</exception>
    public static DetectorErrorModel Load(string path) => Parse(InputFile.ReadText(path), path);

    /// <summary>Writes Stim's detector-error-model format. Numbers read back exactly.</summary>
    public void WriteTo(TextWriter writer) => ModelWriter.Write(this, writer);

    /// <summary>The model in Stim's format.</summary>
    public override string ToString() => Printer.TextOf(WriteTo);

    /// <summary>A model without repeats that has these faults, and this one's detectors and observables.</summary>
    internal DetectorErrorModel WithFaults(ImmutableArray<Fault> replacements) =>
        new(Unrollable.Flat(replacements, Coordinates), DetectorCount, ObservableCount, source);

    /// <summary>Why a model of this size cannot be unrolled, or null.</summary>
    internal static string? TooLarge(ModelBlock.Totals totals) =>
        Math.Max(totals.Faults, totals.Reach) > StimLimits.UnrolledModel
            ? $"unrolled, the error model passes the limit of {StimLimits.UnrolledModel} faults or detectors"
            : totals.Work > StimLimits.UnrolledModelWork
                ? $"unrolled, the error model passes the limit of {StimLimits.UnrolledModelWork} instructions and targets"
                : null;

    private ModelBlock Holding(double bytes)
    {
        ModelBlock block = Unrollable;
        MemoryLimit.Check(bytes, source, "unrolled, the error model");
        return block;
    }
}
