namespace FpnCompiler.Geometry;

/// <summary>A point of the square grid.</summary>
internal readonly record struct Cell(int X, int Y)
{
    /// <summary>The four steps to a neighbour; the first two increase a coordinate.</summary>
    public static ImmutableArray<Cell> Directions { get; } = [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)];

    public static Cell operator +(Cell a, Cell b) => new(a.X + b.X, a.Y + b.Y);

    public static Cell operator -(Cell a, Cell b) => new(a.X - b.X, a.Y - b.Y);

    public int StepsTo(Cell other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);
}
