namespace FpnCompiler.Geometry;

/// <summary>
/// Finds grid positions for a graph that is part of a square or a hexagonal lattice, from its edges alone. A hexagonal
/// lattice is drawn as a brick wall: the square one without every other vertical edge. Starting from one face, it adds
/// each path between two placed vertices that can be drawn in only one way.
/// </summary>
internal sealed class LatticeDrawing
{
    private const int SquareDegree = 4;
    private const int BrickDegree = 3;

    private static readonly Cell[] Square = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];
    private static readonly Cell[] Brick = [new(0, 0), new(1, 0), new(2, 0), new(2, 1), new(1, 1), new(0, 1)];

    private readonly ILookup<int, int> neighbours;
    private readonly int faceLength;
    private readonly Dictionary<int, Cell> cells = [];
    private readonly HashSet<Cell> taken = [];
    private readonly List<int> placed = [];

    private LatticeDrawing(ILookup<int, int> neighbours, int faceLength) =>
        (this.neighbours, this.faceLength) = (neighbours, faceLength);

    /// <summary>
    /// The cell of each vertex that could be placed: one drawing of a square lattice, or a hexagonal one with each of
    /// its three directions upright. None if the graph has no face of either kind.
    /// </summary>
    public static IEnumerable<Dictionary<int, Cell>> Of(IEnumerable<(int A, int B)> edges)
    {
        (int A, int B)[] arcs = Arcs(edges);
        Dictionary<int, Cell> square = OfSquares(edges);
        Dictionary<int, Cell> Bricks(int turn) => Largest(Neighbours(arcs, BrickDegree), Brick, turn);
        IEnumerable<Dictionary<int, Cell>> drawings = square.Count == arcs.DistinctBy(arc => arc.A).Count()
            ? [square]
            : [square, .. Enumerable.Range(0, 3).Select(Bricks)];
        return drawings.Where(drawing => drawing.Count > 0);
    }

    /// <summary>The cell of each vertex that could be placed on a square lattice.</summary>
    public static Dictionary<int, Cell> OfSquares(IEnumerable<(int A, int B)> edges) =>
        Largest(Neighbours(Arcs(edges), SquareDegree), Square, turn: 0);

    private static (int A, int B)[] Arcs(IEnumerable<(int A, int B)> edges) =>
        [.. edges.SelectMany(edge => new[] { edge, (A: edge.B, B: edge.A) })];

    /// <summary>
    /// The graph without the vertices that have too many edges for the lattice. They fit no cell, and the paths through
    /// them are too many to follow.
    /// </summary>
    private static ILookup<int, int> Neighbours((int A, int B)[] arcs, int mostEdges)
    {
        Dictionary<int, int> degrees = arcs.CountBy(arc => arc.A).ToDictionary();
        return arcs.Where(arc => degrees[arc.A] <= mostEdges && degrees[arc.B] <= mostEdges)
            .ToLookup(arc => arc.A, arc => arc.B);
    }

    // Missing edges may cut the faces into several regions.
    private static Dictionary<int, Cell> Largest(ILookup<int, int> neighbours, Cell[] face, int turn)
    {
        HashSet<int> seen = [];
        LatticeDrawing largest = new(neighbours, face.Length);
        foreach (int start in neighbours.Select(group => group.Key).Where(vertex => !seen.Contains(vertex)))
        {
            var drawing = new LatticeDrawing(neighbours, face.Length);
            drawing.Place(start, face[turn]);
            if (drawing.Paths([start], face.Length).FirstOrDefault(path => path.Length > face.Length) is not { } cycle)
            {
                continue;
            }

            for (int i = 1; i < face.Length; i++)
            {
                drawing.Place(cycle[i], face[(turn + i) % face.Length]);
            }

            drawing.Grow();
            seen.UnionWith(drawing.placed);
            largest = drawing.placed.Count > largest.placed.Count ? drawing : largest;
        }

        largest.AddLooseEnds();
        return largest.cells;
    }

    private void Place(int vertex, Cell cell)
    {
        cells.Add(vertex, cell);
        taken.Add(cell);
        placed.Add(vertex);
    }

    /// <summary>Adds paths round one face, and then those round two faces that a missing edge has joined.</summary>
    private void Grow()
    {
        int count;
        do
        {
            count = placed.Count;
            AddPaths(faceLength - 1);
            AddPaths((2 * faceLength) - 3);
        }
        while (placed.Count > count);
    }

    private void AddPaths(int longest)
    {
        for (int i = 0; i < placed.Count; i++)
        {
            foreach (int[] path in Paths([placed[i]], longest).Where(path => path.Length > 2).ToArray())
            {
                bool isStillFree = !path[1..^1].Any(cells.ContainsKey);
                if (isStillFree && Walks(path, [cells[path[0]]]).Take(2).ToArray() is [Cell[] only])
                {
                    for (int step = 1; step < path.Length - 1; step++)
                    {
                        Place(path[step], only[step]);
                    }
                }
            }
        }
    }

    /// <summary>The ways on from a path, through vertices without a place, to one that has a place.</summary>
    private IEnumerable<int[]> Paths(int[] path, int longest)
    {
        bool IsNew(int next) => !path.AsSpan(path.Length > 2 ? 1 : 0).Contains(next);
        return neighbours[path[^1]].Where(IsNew).SelectMany(IEnumerable<int[]> (next) =>
            cells.ContainsKey(next) ? [[.. path, next]]
            : path.Length < longest ? Paths([.. path, next], longest)
            : []);
    }

    /// <summary>The ways to draw the rest of a path on free cells.</summary>
    private IEnumerable<Cell[]> Walks(int[] path, Cell[] walk)
    {
        int left = path.Length - 1 - walk.Length;
        return left == 0 ? [walk] : FreeBeside(walk[^1], path[walk.Length])
            .Where(cell => !walk.Contains(cell) && cell.StepsTo(cells[path[^1]]) <= left)
            .SelectMany(cell => Walks(path, [.. walk, cell]));
    }

    /// <summary>The free cells next to one that are also next to all the placed neighbours of a vertex.</summary>
    private IEnumerable<Cell> FreeBeside(Cell cell, int vertex) => Beside(cell).Where(next => !taken.Contains(next)
        && neighbours[vertex].Where(cells.ContainsKey).All(other => Beside(next).Contains(cells[other])));

    private IEnumerable<Cell> Beside(Cell cell) => Cell.Directions
        .Where(step => faceLength == Square.Length || step.Y != ((cell.X + cell.Y) % 2 == 0 ? -1 : 1))
        .Select(step => cell + step);

    /// <summary>A vertex on no face goes where it has most neighbours, as its other edges are likely dead.</summary>
    private void AddLooseEnds()
    {
        for (int i = 0; i < placed.Count; i++)
        {
            foreach (int vertex in neighbours[placed[i]].Where(vertex => !cells.ContainsKey(vertex)))
            {
                if (FreeBeside(cells[placed[i]], vertex).ToArray() is [_, ..] free)
                {
                    Place(vertex, free.MaxBy(cell => Beside(cell).Count(taken.Contains)));
                }
            }
        }
    }
}
