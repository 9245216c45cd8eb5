namespace FpnCompiler.Geometry;

/// <summary>
/// Lays a torus flat by folding it along both sides and interleaving the halves, as in the folded torus networks of
/// Dally and Seitz. That doubles lengths, and leaves no coupler that runs from edge to edge.
/// </summary>
internal sealed class FoldedTorus
{
    private readonly LayoutProblem problem;
    private readonly CodeTorus torus;

    // In sites of the grid. Each cell of the torus has at least two each way.
    private readonly Cell size;

    private readonly Cell?[] cells;
    private readonly HashSet<Cell> taken = [];

    private FoldedTorus(LayoutProblem problem, CodeTorus torus)
    {
        (this.problem, this.torus) = (problem, torus);
        double sitesPerSide = Math.Sqrt((double)problem.Count / (torus.Size.X * torus.Size.Y));
        int width = Math.Max(2 * torus.Size.X, (int)Math.Round(sitesPerSide * torus.Size.X));
        size = new Cell(width, Math.Max(2 * torus.Size.Y, (problem.Count + width - 1) / width));
        cells = new Cell?[problem.Count];
    }

    /// <summary>The data qubits keep their places on the torus, and the others are annealed among them.</summary>
    public static Point[] Place(LayoutProblem problem, CodeTorus torus, int effort)
    {
        var folded = new FoldedTorus(problem, torus);
        folded.PlaceData();
        folded.PlaceOthers();
        Cell size = folded.size;
        Cell[] start =
            [.. folded.cells.Select(cell => new Cell(Fold(cell!.Value.X, size.X), Fold(cell.Value.Y, size.Y)))];
        Point[] points = GridAnnealer.Improve(problem, size, start, problem.Data, effort);
        return size.X < size.Y ? Orientation.Transposed(points) : points;
    }

    private static int Fold(int coordinate, int side) =>
        2 * coordinate < side ? 2 * coordinate : (2 * (side - coordinate)) - 1;

    private static int Wrap(int coordinate, int side) => ((coordinate % side) + side) % side;

    private static int Gap(int a, int b, int side) => Math.Min(Wrap(a - b, side), Wrap(b - a, side));

    /// <summary>The coordinate round a circle with the least sum of squared distances to some others.</summary>
    private static int Middle(int[] coordinates, int side) => Enumerable.Range(0, side)
        .MinBy(middle => coordinates.Sum(other => Gap(middle, other, side) * Gap(middle, other, side)));

    /// <summary>The second qubits of the cells are shifted as one, to where the checks are smallest.</summary>
    private void PlaceData()
    {
        var shift = new Cell(BestShift(cell => cell.X), BestShift(cell => cell.Y));
        for (int qubit = 0; qubit < problem.Data.Length; qubit++)
        {
            Put(problem.Data[qubit], Site(qubit, shift));
        }
    }

    private int BestShift(Func<Cell, int> axis)
    {
        // Every check is a shift of the first of its basis.
        ImmutableArray<int>[] supports =
            [.. problem.Checks.DistinctBy(check => check.Basis).Select(check => check.Qubits)];
        int Spread(int shift) => supports.Sum(support =>
        {
            int[] coordinates = [.. support.Select(qubit => axis(Site(qubit, new Cell(shift, shift))))];
            return coordinates.SelectMany(a => coordinates.Select(b => Gap(a, b, axis(size)))).Sum(gap => gap * gap);
        });
        return Enumerable.Range(0, axis(torus.Size)).MinBy(Spread);
    }

    private Cell Site(int qubit, Cell shift)
    {
        // In half cells, since the second qubit is in the middle of its own.
        Cell cell = torus.CellOf(qubit);
        Cell halves = cell + cell + (torus.BlockOf(qubit) == 1 ? shift + shift + new Cell(1, 1) : default);
        return Wrapped(new Cell(halves.X * size.X / (2 * torus.Size.X), halves.Y * size.Y / (2 * torus.Size.Y)));
    }

    private void PlaceOthers()
    {
        foreach (int qubit in problem.Search(problem.Data).Order.Skip(problem.Data.Length))
        {
            Cell[] placed = [.. problem.Neighbours[qubit].Select(other => cells[other]).OfType<Cell>()];
            var middle = new Cell(
                Middle([.. placed.Select(cell => cell.X)], size.X), Middle([.. placed.Select(cell => cell.Y)], size.Y));
            Put(qubit, Outwards().Select(step => Wrapped(middle + step)).First(cell => !taken.Contains(cell)));
        }
    }

    /// <summary>All steps, the short ones first.</summary>
    private IEnumerable<Cell> Outwards() =>
        from length in Enumerable.Range(0, size.X + size.Y)
        from x in Enumerable.Range(-length, (2 * length) + 1)
        from sign in new[] { 1, -1 }
        select new Cell(x, sign * (length - Math.Abs(x)));

    private Cell Wrapped(Cell cell) => new(Wrap(cell.X, size.X), Wrap(cell.Y, size.Y));

    private void Put(int qubit, Cell cell)
    {
        cells[qubit] = cell;
        taken.Add(cell);
    }
}
