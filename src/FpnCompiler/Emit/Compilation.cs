using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Design.Merging;
using FpnCompiler.Design.Passes;
using FpnCompiler.Emit;
using FpnCompiler.Geometry;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;
using FpnCompiler.Verification;

namespace FpnCompiler;

/// <summary>
/// A compiled code. Circuits, error models and distances are made on first use; an instance is safe to share between
/// threads.
/// </summary>
public sealed class Compilation
{
    private readonly NoisyExperiment[] memories;

    internal Compilation(CompileOptions options, int rounds, ChipDesign design)
    {
        (Options, Design) = (options, design);
        Positions = new Positions(design, options.Target, options.Effort);
        memories = Array.ConvertAll(Enum.GetValues<Basis>(), basis =>
            new NoisyExperiment(design, MemoryExperiment.Lower(design, basis, rounds, Positions), options));
        Measurement = design is MeasurementDesign measuring
            ? new LogicalMeasurement(measuring, options, rounds, Positions)
            : null;
        Report = new CompileReport(design, Experiment(Basis.Z));
    }

    /// <summary>The code as measured, so without redundant checks if those were dropped.</summary>
    public CssCode Code => Design.Code;

    /// <summary>The options it was compiled with.</summary>
    public CompileOptions Options { get; }

    /// <summary>The qubits and couplers that a memory uses.</summary>
    /// <exception cref="InvalidOperationException">The circuit is a mid-cycle one, which has no gadgets.</exception>
    public Network Network => (Design as GadgetDesign)?.Network
        ?? throw new InvalidOperationException($"A {Design.Construction} circuit has no network of gadgets.");

    /// <summary>One round: its phases, and the CNOTs of each in layers.</summary>
    public RoundSchedule Schedule => Design.Schedule;

    /// <summary>The network after each pass that led to <see cref="Network"/>.</summary>
    public ImmutableArray<PassResult> Passes => Design.Passes;

    /// <summary>The experiments that measure logical operators; null unless the options ask for any.</summary>
    public LogicalMeasurement? Measurement { get; }

    /// <summary>Its size and speed.</summary>
    public CompileReport Report { get; }

    /// <summary>The planar layers that the couplers were split into: an upper bound on the chip's thickness.</summary>
    public int ChipLayers => CouplerLayers.DefaultIfEmpty().Max() + 1;

    internal Positions Positions { get; }

    internal ChipLayout Layout => Positions.Layout;

    internal CouplerLengths Lengths => field ??= Layout.Measure(Design.Couplers());

    internal string NetworkText => field ??= NetworkJson.Of(this, CouplerLayers);

    internal ChipDesign Design { get; }

    /// <summary>How the design was chosen, if it was one of several. It is set before the instance is shared.</summary>
    internal SelectionReport? Selection { get; set; }

    /// <summary>The memories, and then any logical measurements.</summary>
    internal NoisyExperiment[] Experiments => [.. memories, .. Measurement?.Noisy ?? []];

    private ImmutableArray<int> CouplerLayers =>
        field.IsDefault ? field = Layers.ChipLayers.Assign(Design.Couplers()) : field;

    /// <summary>
    /// The noisy memory experiment in a basis, at <paramref name="p"/> or else the options' error rate.
    /// </summary>
    public Circuit Memory(Basis basis, double? p = null) =>
        p is { } rate ? Experiment(basis).Noisy(rate) : memories[(int)basis].Circuit;

    /// <summary>The detector error model of <see cref="Memory"/> at the options' error rate.</summary>
    public DetectorErrorModel Dem(Basis basis) => memories[(int)basis].Dem;

    /// <summary>
    /// The memory experiment as OpenQASM 3: the text of <c>memory_x.qasm</c> or <c>memory_z.qasm</c>.
    /// </summary>
    public string Qasm(Basis basis) => Experiment(basis).ToQasm();

    /// <summary>
    /// Which bits of <see cref="Qasm"/> make each detector and observable: the text of its <c>.detectors.json</c>.
    /// </summary>
    public string DetectorMapJson(Basis basis) => Experiment(basis).DetectorMap.ToString();

    /// <summary>
    /// Bounds on the circuit distance of a memory, from a short search whose budget counts work and not time.
    /// </summary>
    public MemoryDistance Distance(Basis basis) => memories[(int)basis].Distance;

    /// <summary>
    /// Has the verifier, which knows nothing of the compiler, check each experiment against the network.
    /// </summary>
    public VerificationReport CheckStructure()
    {
        // Splitting the couplers into layers takes about as long as an error model, and the checks need all three.
        Parallel.Invoke(() => _ = NetworkText, () => Dem(Basis.X), () => Dem(Basis.Z));
        string network = NetworkText;
        NoisyExperiment[] experiments = Experiments;
        var reports = new VerificationReport[experiments.Length];
        Parallel.For(0, experiments.Length, i => reports[i] = experiments[i].CheckStructure(network));
        return new([.. reports.SelectMany(report => report.Checks).Distinct()], []);
    }

    /// <summary>
    /// Writes the output folder of docs/compiler.md, whole or not at all, after <see cref="CheckStructure"/>.
    /// </summary>
    /// <param name="folder">It is made if need be. Earlier output in it is replaced, and other files stay.</param>
    /// <param name="dumpPasses">Also write each stage as text, to <c>passes.txt</c>.</param>
    /// <exception cref="InvalidOperationException">A check failed. Nothing was written.</exception>
    public void WriteTo(string folder, bool dumpPasses = false) => OutputFolder.Write(this, folder, dumpPasses);

    internal MemoryExperiment Experiment(Basis basis) => (MemoryExperiment)memories[(int)basis].Experiment;

    /// <summary>
    /// The code's distance for logical operators of a basis, with what the search of the circuit adds to its bounds.
    /// </summary>
    internal CodeDistance CodeDistance(Basis basis) => memories[(int)basis.Dual()].CodeDistance;
}
