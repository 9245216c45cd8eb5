using FpnCompiler.Codes;

namespace FpnCompiler.Geometry;

/// <summary>Recognises chips and codes that are part of a square lattice.</summary>
internal static class SquareLattice
{
    /// <summary>The sites of the qubits, if the couplers are edges of the lattice; else null.</summary>
    public static Point[]? OfCouplers(LayoutProblem problem) => Sites(problem.Count, problem.Couplers);

    /// <summary>
    /// The sites of the data qubits, with neighbours 1 apart, if the checks are the lattice's squares or else
    /// its edges.
    /// </summary>
    public static Point[]? OfCode(int n, ImmutableArray<Check> checks)
    {
        // A check of one qubit takes no site, as a mid-cycle code has more of them than would fit.
        Check[] joining = [.. checks.Where(check => check.Qubits.Length > 1)];
        if (joining.All(check => check.Qubits.Length == 2))
        {
            return Sites(n, [.. joining.Select(check => (check.Qubits[0], check.Qubits[1])).Distinct()]);
        }

        // With a vertex for each check, the data qubits take one colour of a finer, diagonal chessboard.
        Point[]? sites = Sites(n, [.. joining.SelectMany((check, i) => check.Qubits.Select(qubit => (qubit, n + i)))]);
        return sites is null ? null : Array.ConvertAll(sites, site => (site - sites[0]).Turned(new Point(0.5, 0.5)));
    }

    /// <summary>The sites of the first vertices of a graph; null unless it is all on the lattice.</summary>
    private static Point[]? Sites(int count, (int A, int B)[] edges)
    {
        Dictionary<int, Cell> cells = LatticeDrawing.OfSquares(edges);
        bool IsOnLattice((int A, int B) edge) =>
            cells.TryGetValue(edge.A, out Cell a) && cells.TryGetValue(edge.B, out Cell b) && a.StepsTo(b) == 1;
        return Enumerable.Range(0, count).All(cells.ContainsKey) && edges.All(IsOnLattice)
            ? [.. Enumerable.Range(0, count).Select(vertex => new Point(cells[vertex].X, cells[vertex].Y))]
            : null;
    }
}
