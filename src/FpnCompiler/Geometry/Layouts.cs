using FpnCompiler.Codes;
using FpnCompiler.Layers;

namespace FpnCompiler.Geometry;

/// <summary>Finds positions for a chip's qubits, by the methods of docs/layout.md.</summary>
internal static class Layouts
{
    /// <summary>In pitches: a coupler to a nearest or a diagonal neighbour.</summary>
    public const double ShortCoupler = 1.5;

    // In pitches: what folding makes of a coupler between neighbours.
    private const double FoldedCoupler = 2;

    // The restarts of a chip times its qubits, and how many pitches each qubit may start from its site on the grid.
    private const int QubitsOfRestarts = 400;
    private const double Shake = 2;

    /// <param name="qubits">The qubits' numbers, which may have gaps.</param>
    /// <param name="couplers">Each pair once.</param>
    /// <param name="data">The qubit that holds each qubit of the code; none for a chip without one.</param>
    /// <param name="checks">The code's checks.</param>
    /// <param name="effort">Multiplies the moves of the annealer.</param>
    public static ChipLayout Of(
        IReadOnlyList<int> qubits, IEnumerable<(int A, int B)> couplers, IEnumerable<int> data,
        ImmutableArray<Check> checks, int effort = 1)
    {
        Dictionary<int, int> index = [];
        foreach (int qubit in qubits)
        {
            index.Add(qubit, index.Count);
        }

        var problem = new LayoutProblem(
            qubits.Count,
            [.. couplers.Select(coupler => (index[coupler.A], index[coupler.B]))],
            [.. data.Select(qubit => index[qubit])],
            checks);
        int[][] pieces = Pieces.Of(problem);
        if (pieces.Length == 1)
        {
            Candidate best = Best(problem, effort);
            return new ChipLayout(best.Kind, qubits, best.Points);
        }

        Candidate[] each = Array.ConvertAll(pieces, piece => Best(Pieces.Alone(problem, piece), effort));
        return new ChipLayout(each[0].Kind, qubits, Pieces.InRows(pieces, Array.ConvertAll(each, one => one.Points)));
    }

    /// <summary>
    /// The sites of a code's qubits on a flat lattice whose edges have length 1; null if it has none.
    /// </summary>
    public static Point[]? LatticeOf(int n, ImmutableArray<Check> checks) =>
        HasPlanarChecks(n, checks) ? LatticeOfPlanar(n, checks) : null;

    private static Point[]? LatticeOfPlanar(int n, ImmutableArray<Check> checks) =>
        ColourLattice.Of(n, checks) ?? SquareLattice.OfCode(n, checks);

    /// <summary>The first layout whose couplers are all short, or else the one whose longest is shortest.</summary>
    private static Candidate Best(LayoutProblem problem, int effort)
    {
        Candidate? best = null;
        foreach (Candidate candidate in Candidates(problem, effort))
        {
            best = best is null || candidate.Longest < best.Longest ? candidate : best;
            if (best.Longest <= ShortCoupler)
            {
                break;
            }
        }

        return best!;
    }

    /// <summary>The most regular first.</summary>
    private static IEnumerable<Candidate> Candidates(LayoutProblem problem, int effort)
    {
        Candidate As(LayoutKind kind, Point[] points) => new(problem, kind, points);
        Candidate Relaxed(LayoutKind kind, Point[] start, int[] pinned)
        {
            // A start that cannot be bettered is more regular than what relaxing makes of it.
            Point[] relaxed = Relaxation.Run(problem, start, pinned);
            bool isBetter = As(kind, relaxed).Longest < As(kind, start).Longest;
            return As(kind, Orientation.InPitches(isBetter ? relaxed : start));
        }

        int n = problem.Data.Length;
        bool isPlanar = Planarity.IsPlanar(problem.Couplers, problem.Count);
        bool hasAncillas = problem.Count > n;
        if (isPlanar && hasAncillas && SquareLattice.OfCouplers(problem) is { } sites)
        {
            yield return As(LayoutKind.Lattice, Orientation.OnIntegers(sites, problem.Data));
        }

        bool hasPlanarChecks = HasPlanarChecks(n, problem.Checks);
        bool isFlat = isPlanar || hasPlanarChecks;
        if (hasPlanarChecks && LatticeOfPlanar(n, problem.Checks) is { } data)
        {
            Point[] start = Relaxation.AmidData(problem, data);
            yield return hasAncillas || data.Any(site => site != site.Rounded(0))
                ? Relaxed(LayoutKind.Lattice, start, pinned: problem.Data)
                : As(LayoutKind.Lattice, Orientation.OnIntegers(start, problem.Data));
            yield return Relaxed(LayoutKind.Relaxed, start, pinned: []);
        }
        else if (!isFlat && CodeTorus.Of(n, problem.Checks) is { } torus)
        {
            Candidate folded = As(LayoutKind.FoldedTorus, FoldedTorus.Place(problem, torus, effort));
            yield return folded;
            if (folded.Longest <= FoldedCoupler)
            {
                yield break;
            }
        }

        Point[] sketch = Orientation.Upright(PivotScaling.Of(problem));
        if (isFlat && problem.Couplers.Length > 1)
        {
            yield return Relaxed(LayoutKind.Relaxed, sketch, pinned: []);
        }

        Point[] grid = GridAnnealer.Place(problem, sketch, effort);
        yield return As(LayoutKind.Grid, grid);

        // Relaxing cannot undo a twist, so a small chip gets other starts.
        var random = new Random(1);
        for (int restart = 0; isFlat && restart < effort * QubitsOfRestarts / problem.Count; restart++)
        {
            Point Shaken(Point site) => site + (Shake * new Point(random.NextDouble(), random.NextDouble()));
            yield return Relaxed(LayoutKind.Relaxed, restart == 0 ? grid : Array.ConvertAll(grid, Shaken), pinned: []);
        }
    }

    /// <summary>Whether the Tanner graph is planar, with an X and a Z check of one support as one vertex.</summary>
    private static bool HasPlanarChecks(int n, ImmutableArray<Check> checks)
    {
        (int, int)[] edges =
        [
            .. checks.DistinctBy(check => check.Qubits, SupportComparer.Instance)
                .SelectMany((check, index) => check.Qubits.Select(qubit => (qubit, n + index))),
        ];
        return edges.Length > 0 && Planarity.IsPlanar(edges, n + checks.Length);
    }

    private sealed class Candidate(LayoutProblem problem, LayoutKind kind, Point[] points)
    {
        public LayoutKind Kind => kind;

        public Point[] Points => points;

        /// <summary>In pitches; infinite if two qubits are in one place.</summary>
        public double Longest { get; } = Spacing.Least(points) is > 0 and double pitch
            ? problem.Couplers.Select(edge => points[edge.A].DistanceTo(points[edge.B])).DefaultIfEmpty().Max() / pitch
            : double.PositiveInfinity;
    }
}
