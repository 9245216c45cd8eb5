using FpnCompiler.Codes;

namespace FpnCompiler.Geometry;

/// <summary>Recognises chips and codes that are part of a square lattice.</summary>
internal static class SquareLattice
{
    /// <summary>The sites of the qubits, if the couplers are edges of the lattice; else null.</summary>
    public static Point[]? OfCouplers(LayoutProblem problem)
    {
        Dictionary<int, Cell> cells = LatticeDrawing.OfSquares(problem.Couplers);
        return cells.Count < problem.Count || problem.Couplers.Any(edge => cells[edge.A].StepsTo(cells[edge.B]) > 1)
            ? null
            : [.. Enumerable.Range(0, problem.Count).Select(qubit => new Point(cells[qubit].X, cells[qubit].Y))];
    }

    /// <summary>The sites of the data qubits, if each is beside all its checks on the lattice; else null.</summary>
    public static Point[]? OfCode(int n, ImmutableArray<Check> checks)
    {
        // A check of one qubit takes no site, as a mid-cycle code has more of them than would fit.
        (int, int)[] edges =
        [
            .. checks.SelectMany((check, index) =>
                check.Qubits.Length > 1 ? check.Qubits.Select(qubit => (qubit, n + index)) : []),
        ];
        Dictionary<int, Cell> cells = LatticeDrawing.OfSquares(edges);
        bool isWhole = Enumerable.Range(0, n).All(cells.ContainsKey) && edges.All(edge =>
            cells.TryGetValue(edge.Item2, out Cell centre) && centre.StepsTo(cells[edge.Item1]) == 1);
        return isWhole ? [.. Enumerable.Range(0, n).Select(qubit => new Point(cells[qubit].X, cells[qubit].Y))] : null;
    }
}
