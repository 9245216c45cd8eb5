using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes.Formats;
using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>A CSS code whose checks commute and which encodes at least one qubit. Immutable.</summary>
public sealed class CssCode
{
    private readonly LogicalOperators logicals;
    private readonly SparseMatrix?[] matrices = new SparseMatrix?[2];

    internal CssCode(string name, int n, ImmutableArray<Check> checks, LogicalOperators logicals) =>
        (Name, N, Checks, this.logicals) = (name, n, checks, logicals);

    /// <summary>The catalog name, the spec's name or the file's; one line of text.</summary>
    public string Name { get; }

    /// <summary>The number of data qubits.</summary>
    public int N { get; }

    /// <summary>The number of logical qubits, from the ranks of the checks.</summary>
    public int K => logicals.X.Length;

    /// <summary>The X checks, then the Z checks. None is empty or repeated, but some may be products of others.</summary>
    public ImmutableArray<Check> Checks { get; }

    /// <summary>The distance that the catalog, family or file states. Loading does not verify it.</summary>
    public int? DeclaredDistance { get; internal init; }

    /// <summary>What the user should know about how the input was read: checks left out, unprotected qubits.</summary>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>Whether each qubit is in at most two checks of either basis, so that errors are edges of a graph.</summary>
    public bool IsMatchable => Matrix(Basis.X).Transposed.MaxRowWeight <= 2 && Matrix(Basis.Z).Transposed.MaxRowWeight <= 2;

    /// <summary>Whether the checks have colours, given or recognised. Then all have.</summary>
    public bool IsColourCode => Checks[0].Colour is not null;

    /// <summary>Whether the X and Z checks have the same supports.</summary>
    internal bool IsSelfDual => Matrix(Basis.X).Rows.ToHashSet(SupportComparer.Instance).SetEquals(Matrix(Basis.Z).Rows);

    /// <summary>What <see cref="CodeDistance.Of"/> found with its default budget, by basis.</summary>
    internal CodeDistance?[] DefaultDistances { get; } = new CodeDistance?[2];

    /// <summary>Builds a code on <paramref name="n"/> qubits. Empty and repeated checks are left out; a colour code is coloured.</summary>
    /// <exception cref="InputException">The checks do not make a code.</exception>
    public static CssCode Create(string name, int n, IEnumerable<Check> checks) => CodeDraft.Of(name, n, checks, new Place(name)).Build();

    /// <summary>Loads a catalog name or a file in any format of docs/codes.md.</summary>
    /// <param name="nameOrPath">A name such as <c>surface-5</c>, or a path; of a pair of matrix files, the X file.</param>
    /// <param name="zPath">The Z file of a pair, if it cannot be found by name.</param>
    /// <exception cref="InputException">There is no such code, or the file does not hold a valid one.</exception>
    public static CssCode Load(string nameOrPath, string? zPath = null) => CodeLoader.Load(nameOrPath, zPath);

    /// <summary>The qubits of the K logical operators of a basis. The i-th X and the j-th Z anticommute exactly when i = j.</summary>
    public ImmutableArray<ImmutableArray<int>> Logicals(Basis basis) => logicals[basis];

    /// <summary>
    /// The same code with independent checks. The heaviest go first, and a colour code loses the same faces in both bases. Names,
    /// colours, steps and logical operators stay.
    /// </summary>
    public CssCode WithoutRedundantChecks() => Checks.Length == N - K
        ? this
        : With([.. Independent(Basis.X), .. Independent(Basis.Z)], Warnings);

    /// <summary>The name and [[n,k]].</summary>
    public override string ToString() => $"{Name} [[{N},{K}]]";

    internal CssCode WithWarning(string warning) => With(Checks, Warnings.Add(warning));

    internal IEnumerable<Check> ChecksOf(Basis basis) => Checks.Where(check => check.Basis == basis);

    internal SparseMatrix Matrix(Basis basis) => matrices[(int)basis] ??= new SparseMatrix(N, ChecksOf(basis).Select(check => check.Qubits));

    private CssCode With(ImmutableArray<Check> checks, ImmutableArray<string> warnings) =>
        new(Name, N, checks, logicals) { DeclaredDistance = DeclaredDistance, Warnings = warnings };

    private IEnumerable<Check> Independent(Basis basis)
    {
        Check[] checks = [.. ChecksOf(basis)];

        // Ties go by support and not by position, so two bases with the same faces in another order agree.
        var bySupport = Comparer<Check>.Create((a, b) => a.Qubits.AsSpan().SequenceCompareTo(b.Qubits.AsSpan()));
        int[] order =
            [.. Enumerable.Range(0, checks.Length).OrderByDescending(i => checks[i].Qubits.Length).ThenByDescending(i => checks[i], bySupport)];
        HashSet<int> redundant = new Elimination(Matrix(basis)).RedundantRows(order);
        return checks.Where((_, i) => !redundant.Contains(i));
    }
}
