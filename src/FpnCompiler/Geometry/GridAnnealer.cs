using FpnCompiler.Algorithms;

namespace FpnCompiler.Geometry;

/// <summary>
/// Shortens the couplers of qubits on a grid by simulated annealing. The range of its moves follows their success, as
/// in VPR (Betz and Rose, 1997).
/// </summary>
internal sealed class GridAnnealer
{
    private const int Empty = -1;
    private const long MovesPerQubit = 3000;
    private const long MostMoves = 6_000_000;
    private const int Stages = 100;
    private const double Cooling = 0.955;
    private const double IdealAcceptance = 0.3;

    // In mean costs of a coupler at the start. It melts that start, so a chip that gets fewer moves starts cooler.
    private const double StartTemperature = 3;

    private readonly LayoutProblem problem;
    private readonly Cell size;
    private readonly Cell[] cells;
    private readonly int[] occupants;
    private readonly bool[] isPinned;
    private readonly Random random = new(1);

    private GridAnnealer(LayoutProblem problem, Cell size, Cell[] start, int[] pinned)
    {
        (this.problem, this.size, cells) = (problem, size, [.. start]);
        occupants = new int[size.X * size.Y];
        Array.Fill(occupants, Empty);
        for (int qubit = 0; qubit < cells.Length; qubit++)
        {
            occupants[Index(cells[qubit])] = qubit;
        }

        isPinned = new bool[cells.Length];
        Array.ForEach(pinned, qubit => isPinned[qubit] = true);
    }

    /// <summary>Places all qubits on the least square grid that holds them, starting from a rough picture.</summary>
    public static Point[] Place(LayoutProblem problem, Point[] sketch, int effort)
    {
        int columns = (int)Math.Ceiling(Math.Sqrt(problem.Count));
        int rows = (problem.Count + columns - 1) / columns;
        var start = new Cell[problem.Count];
        foreach ((int x, int[] column) in Spacing.Sorted(sketch).Chunk(rows).Index())
        {
            foreach ((int y, int qubit) in column.OrderBy(qubit => sketch[qubit].Y).Index())
            {
                start[qubit] = new Cell(x, y);
            }
        }

        return Improve(problem, new Cell(columns, rows), start, pinned: [], effort);
    }

    /// <summary>
    /// Moves all but the pinned qubits within a grid of a size. The result is no worse than the start.
    /// </summary>
    public static Point[] Improve(LayoutProblem problem, Cell size, Cell[] start, int[] pinned, int effort)
    {
        var annealer = new GridAnnealer(problem, size, start, pinned);
        double before = annealer.TotalCost();
        annealer.Anneal([.. Enumerable.Range(0, problem.Count).Except(pinned)], effort);
        return Array.ConvertAll(
            annealer.TotalCost() < before ? annealer.cells : start, cell => new Point(cell.X, cell.Y));
    }

    /// <summary>The square of the length costs the mean coupler little, and keeps the longest short.</summary>
    private static double Cost(Cell a, Cell b) => new Point(a.X - b.X, a.Y - b.Y).LengthSquared;

    private void Anneal(int[] free, int effort)
    {
        long moves = effort * Math.Min(MovesPerQubit * free.Length, MostMoves) / Stages;
        double share = Math.Min(1, (double)moves * Stages / Math.Max(1, MovesPerQubit * free.Length));
        double temperature = share * StartTemperature * TotalCost() / Math.Max(1, problem.Couplers.Length);
        double widest = Math.Max(size.X, size.Y);
        double range = Math.Clamp(Math.Sqrt(temperature), 1, widest);
        for (int stage = 0; stage < Stages && moves > 0; stage++)
        {
            long accepted = 0;
            for (long move = 0; move < moves; move++)
            {
                accepted += TryMove(free[random.Next(free.Length)], (int)range + 1, temperature) ? 1 : 0;
            }

            range = Math.Clamp(range * (1 - IdealAcceptance + ((double)accepted / moves)), 1, widest);
            temperature *= Cooling;
        }
    }

    private bool TryMove(int qubit, int range, double temperature)
    {
        Cell from = cells[qubit];
        var to = new Cell(Near(from.X, range, size.X), Near(from.Y, range, size.Y));
        int other = occupants[Index(to)];
        if (other == qubit || (other != Empty && isPinned[other]))
        {
            return false;
        }

        double rise = Rise(qubit, to, other) + (other == Empty ? 0 : Rise(other, from, qubit));
        if (rise > 0 && rise > Metropolis.AllowedRise(temperature, random))
        {
            return false;
        }

        (cells[qubit], occupants[Index(to)], occupants[Index(from)]) = (to, qubit, other);
        if (other != Empty)
        {
            cells[other] = from;
        }

        return true;
    }

    private int Near(int coordinate, int range, int limit) =>
        random.Next(Math.Max(0, coordinate - range), Math.Min(limit, coordinate + range + 1));

    /// <summary>A coupler to the qubit with which it changes places keeps its length.</summary>
    private double Rise(int qubit, Cell to, int partner)
    {
        double rise = 0;
        foreach (int other in problem.Neighbours[qubit])
        {
            rise += other == partner ? 0 : Cost(to, cells[other]) - Cost(cells[qubit], cells[other]);
        }

        return rise;
    }

    private double TotalCost() => problem.Couplers.Sum(coupler => Cost(cells[coupler.A], cells[coupler.B]));

    private int Index(Cell cell) => (cell.Y * size.X) + cell.X;
}
