using FpnCompiler.Algorithms;
using FpnCompiler.Codes;

namespace FpnCompiler.Geometry;

/// <summary>The parts of a chip that no coupler joins. Each is laid out alone, and they are set in rows.</summary>
internal static class Pieces
{
    // In pitches.
    private const double Gap = 2;

    /// <summary>The qubits of each piece, ascending, the largest piece first.</summary>
    public static int[][] Of(LayoutProblem problem)
    {
        var sets = new DisjointSets(problem.Count);
        foreach ((int a, int b) in problem.Couplers)
        {
            sets.Join(a, b);
        }

        return
        [
            .. Enumerable.Range(0, problem.Count).GroupBy(sets.Find, (_, qubits) => qubits.ToArray())
                .OrderByDescending(piece => piece.Length),
        ];
    }

    /// <summary>One piece as a problem of its own.</summary>
    public static LayoutProblem Alone(LayoutProblem problem, int[] piece)
    {
        int Number(int qubit) => Array.BinarySearch(piece, qubit);
        IEnumerable<(int, int)> couplers =
            from a in piece from b in problem.Neighbours[a] where a < b select (Number(a), Number(b));
        int[] ofCode = [.. Enumerable.Range(0, problem.Data.Length).Where(i => Number(problem.Data[i]) >= 0)];
        IEnumerable<Check> checks = problem.Checks
            .Where(check => check.Qubits.All(qubit => Array.BinarySearch(ofCode, qubit) >= 0))
            .Select(check => check with { Qubits = [.. check.Qubits.Select(i => Array.BinarySearch(ofCode, i))] });
        int[] data = Array.ConvertAll(ofCode, i => Number(problem.Data[i]));
        return new LayoutProblem(piece.Length, [.. couplers], data, [.. checks]);
    }

    /// <summary>The positions of all qubits, at the pitch of the first piece.</summary>
    /// <param name="pieces">The qubits of each.</param>
    /// <param name="layouts">Their positions, each piece starting at the origin.</param>
    public static Point[] InRows(int[][] pieces, Point[][] layouts)
    {
        var points = new Point[pieces.Sum(piece => piece.Length)];
        double pitch = Spacing.Least(layouts[0]);
        double width = Gap * pitch * Math.Sqrt(points.Length);
        Point corner = default;
        double nextRow = 0;
        foreach ((int[] piece, Point[] layout) in pieces.Zip(layouts))
        {
            double scale = pitch / Spacing.Least(layout);
            Point size = scale * Point.Bounds(layout).High;
            corner = corner.X > 0 && corner.X + size.X > width ? new Point(0, nextRow) : corner;
            for (int i = 0; i < piece.Length; i++)
            {
                points[piece[i]] = (corner + (scale * layout[i])).Rounded(Orientation.Digits);
            }

            nextRow = Math.Max(nextRow, Math.Ceiling(corner.Y + size.Y + (Gap * pitch)));
            corner = corner with { X = Math.Ceiling(corner.X + size.X + (Gap * pitch)) };
        }

        return points;
    }
}
