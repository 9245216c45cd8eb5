using System.Text.Json.Nodes;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Running;
using FpnCompiler.Experiments.Sweeps;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>
/// Experiments for every combination of codes, strategies, bases, values of p and decoders. They are memories, unless
/// <see cref="Compile"/> names operators to measure.
/// </summary>
public sealed record Sweep
{
    private const int MostTasks = 100_000;

    /// <summary>
    /// Catalog names, code files, folders that <c>compile</c> wrote, and <c>.stim</c> and <c>.dem</c> files.
    /// </summary>
    public ImmutableArray<string> Inputs { get; init; } = [];

    /// <summary>The file of Z checks, where the one input is a file of X checks.</summary>
    public string? ZChecks { get; init; }

    /// <summary>How codes are compiled.</summary>
    public CompileOptions Compile { get; init; } = new();

    /// <summary>The strategies; by default, that of <see cref="Compile"/>.</summary>
    public ImmutableArray<Strategy> Strategies { get; init; } = [];

    /// <summary>The memory bases; by default, both.</summary>
    public ImmutableArray<Basis> Bases { get; init; } = [];

    /// <summary>The physical error rates; by default, that of <see cref="Compile"/>. A finished circuit has its own.</summary>
    public ImmutableArray<double> P { get; init; } = [];

    /// <summary>The decoders' names; by default, <c>auto</c>.</summary>
    public ImmutableArray<string> Decoders { get; init; } = [];

    /// <summary>Every task's <see cref="Experiment.PostselectedDetectors"/>.</summary>
    internal string? PostselectedDetectors { get; init; }

    /// <summary>Every task's <see cref="Experiment.PostselectedObservables"/>.</summary>
    internal string? PostselectedObservables { get; init; }

    /// <summary>
    /// The sweep-file keys of the parts of <see cref="Compile"/> that the user gave, even if as their defaults.
    /// </summary>
    internal ImmutableHashSet<string> Stated { get; init; } = [];

    /// <summary>Where a folder with a catalog code's name is looked for.</summary>
    internal string Folder { get; init; } = "";

    /// <summary>Reads and compiles the inputs, and lists the experiments. All are read before any is compiled.</summary>
    /// <param name="notify">Told of each compilation, and of warnings about codes.</param>
    /// <exception cref="InputException">An input, decoder or value of p is bad.</exception>
    public ImmutableArray<Experiment> Experiments(Action<string>? notify = null)
    {
        Check();
        ImmutableArray<Basis> bases = Bases.IsEmpty ? [Basis.X, Basis.Z] : [.. Bases.Distinct()];
        ImmutableArray<string> decoders = Decoders.IsEmpty ? ["auto"] : [.. Decoders.Distinct()];
        List<IEnumerable<Experiment>> inputs =
        [
            .. Inputs.Distinct().Select(input =>
                CircuitInputs.Read(input, this, bases, notify)
                    ?? Compiled(CssCode.Load(input, ZChecks), bases, notify)),
        ];
        Experiment[] experiments = [.. inputs.SelectMany(input => input)];
        if (experiments.Length == 0)
        {
            throw new InputException("there is nothing to simulate, as no experiment has an observable");
        }

        return
        [
            .. experiments.SelectMany(experiment => decoders.Select(decoder => experiment with
            {
                Decoder = decoder,
                PostselectedDetectors = PostselectedDetectors,
                PostselectedObservables = PostselectedObservables,
            })),
        ];
    }

    /// <summary>A basis as metadata and file names spell it.</summary>
    internal static string Name(Basis basis) => basis == Basis.X ? "x" : "z";

    private static Circuit CircuitOf(Compilation compilation, Basis basis, double p) =>
        compilation.Measurement?.Experiment(basis).ForSampling(p) ?? compilation.Experiment(basis).ForSampling(p);

    private static JsonObject Labels(Compilation compilation, Basis basis, double p)
    {
        CompileReport report = compilation.Report;
        var metadata = new JsonObject
        {
            ["code"] = compilation.Code.Name,
            ["strategy"] = compilation.Options.Strategy.Name(),
            ["target"] = compilation.Options.Target.Name,
            ["basis"] = Name(basis),
            ["p"] = p,
            ["rounds"] = report.Rounds,
            ["n"] = report.N,
            ["k"] = report.K,
            ["qubits"] = report.Qubits,
        };
        if (compilation.Measurement is { } made)
        {
            CircuitInputs.LabelMeasurement(
                metadata, made.Operators, made.Rounds, made.MergedRounds,
                made.Experiment(basis).Observables.Length, made.OutcomeCount(basis));
        }

        return metadata;
    }

    private static string? FamilyOf(Compilation compilation, Basis basis)
    {
        try
        {
            Circuit member = CircuitOf(compilation, basis, TaskIdentity.FamilyP);
            return TaskIdentity.Family(TaskIdentity.Hash(member));
        }
        catch (InputException)
        {
            // The target's noise has no meaning at that p.
            return null;
        }
    }

    private void Check()
    {
        if (Inputs.IsEmpty)
        {
            throw new InputException(
                "there is nothing to simulate: give a code, a compiled folder, or a .stim or .dem file");
        }

        if (ZChecks is not null && Inputs.Length > 1)
        {
            throw new InputException("a file of Z checks goes with one code, and several are given");
        }

        if (2.0 * Inputs.Length * Math.Max(1, Strategies.Length) * Math.Max(1, P.Length) * Math.Max(1, Decoders.Length) > MostTasks)
        {
            throw new InputException($"the sweep passes the limit of {MostTasks} tasks");
        }

        if (Decoders.FirstOrDefault(name => !Decoding.Decoders.Names.Contains(name)) is { } unknown)
        {
            throw new InputException(
                $"there is no decoder {Spelling.Quote(unknown)}; the decoders are {string.Join(", ", Decoding.Decoders.Names)}");
        }

        if (P.Where(p => p is not (>= 0 and <= 0.5)).ToArray() is [var outside, ..])
        {
            throw new InputException(FormattableString.Invariant($"p must be from 0 to 0.5, not {outside}"));
        }

        // A slip shows before anything is compiled.
        _ = IndexChoice.Detectors(PostselectedDetectors);
        _ = IndexChoice.Observables(PostselectedObservables);
    }

    private IEnumerable<Experiment> Compiled(CssCode code, ImmutableArray<Basis> bases, Action<string>? notify)
    {
        foreach (string warning in code.Warnings)
        {
            notify?.Invoke($"warning: {warning}");
        }

        foreach (Strategy strategy in Strategies.IsEmpty ? [Compile.Strategy] : Strategies.Distinct())
        {
            // One design serves all values of p. A strategy that judges designs does so at the sweep's p if it has one.
            CompileOptions options = Compile with { Strategy = strategy, P = P is [var only] ? only : Compile.P };
            Compilation compilation = Compiler.Compile(code, options);
            CompileReport report = compilation.Report;
            notify?.Invoke(Wording.Printable($"compiled {code.Name} with {strategy.Name()}: {report.Qubits} qubits"));
            foreach (Basis basis in bases)
            {
                if (compilation.Measurement?.Experiment(basis).Observables is [])
                {
                    notify?.Invoke(Wording.Printable(CircuitInputs.NothingToTest(code.Name, basis)));
                    continue;
                }

                var family = new Lazy<string?>(() => FamilyOf(compilation, basis));
                foreach (double p in P.IsEmpty ? [Compile.P] : P.Distinct())
                {
                    yield return new Experiment(() => CircuitOf(compilation, basis, p))
                    {
                        Family = () => family.Value,
                        Metadata = Labels(compilation, basis, p),
                    };
                }
            }
        }
    }
}
