using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.MidCycle;

/// <summary>
/// The code that data qubits and ancillas hold together halfway through an ordinary round on a square grid. That of the
/// rotated surface code is the unrotated one, whose checks are the grid's squares.
/// </summary>
/// <param name="Code">The code, without the qubits that have a check to themselves.</param>
/// <param name="Cells">The cell of each of its qubits.</param>
internal sealed record GridCode(CssCode Code, ImmutableArray<Cell> Cells)
{
    /// <summary>For each check on three corners of a square, by its index, the fourth if that is free.</summary>
    public IReadOnlyDictionary<int, Cell> Corners { get; } = FreeCorners(Code, Cells);

    /// <summary>
    /// The halfway codes of greatest distance and then fewest qubits, in each distinct orientation. None unless the
    /// code's Tanner graph is part of a square grid.
    /// </summary>
    public static ImmutableArray<GridCode> Of(CssCode code)
    {
        (int, int)[] edges =
            [.. code.Checks.SelectMany((check, i) => check.Qubits.Select(qubit => (qubit, code.N + i)))];
        bool mayFit = !code.IsSubsystem && edges.SelectMany(edge => new[] { edge.Item1, edge.Item2 })
            .CountBy(vertex => vertex).All(degree => degree.Value <= Cell.Directions.Length);
        if (!mayFit || LatticeDrawing.Of(edges).FirstOrDefault() is not { } cells
            || cells.Count < code.N + code.Checks.Length
            || edges.Any(edge => cells[edge.Item1].StepsTo(cells[edge.Item2]) != 1))
        {
            return [];
        }

        GridCode[] halfway =
        [
            .. from axes in Axes
               let found = Halfway(code, cells, axes.First, axes.Second)
               where found is not null
               select found,
        ];
        (int, int) greatest = halfway.Select(found => found.Merit).DefaultIfEmpty().Max();
        IEnumerable<GridCode> best = halfway.Where(found => found.Merit == greatest);
        return [.. best.SelectMany(found => found.Orientations()).DistinctBy(found => found.Shape)];
    }

    /// <summary>The eight ordered pairs of directions at a right angle.</summary>
    private static IEnumerable<(Cell First, Cell Second)> Axes =>
        Cell.Directions.SelectMany(u => Cell.Directions.Where(v => (u.X == 0) != (v.X == 0)).Select(v => (u, v)));

    private (int, int) Merit =>
        (CodeDistance.Of(Code, Basis.X).Upper + CodeDistance.Of(Code, Basis.Z).Upper, -Code.N);

    private string Shape => string.Join(';', Code.Checks
        .Select(check => $"{check.Basis}{string.Concat(check.Qubits.Select(q => (Cells[q].X, Cells[q].Y)).Order())}")
        .Order(StringComparer.Ordinal));

    /// <summary>
    /// The round's ancillas go one way, then sideways, X and Z to opposite sides, and then take the other two steps
    /// backwards. An ancilla's reset, pushed forward, and its measurement, pulled back, each give a check.
    /// </summary>
    private static GridCode? Halfway(CssCode code, Dictionary<int, Cell> cells, Cell ahead, Cell aside)
    {
        Dictionary<Cell, int> vertexAt = cells.ToDictionary(entry => entry.Value, entry => entry.Key);
        IEnumerable<Cnot> Layer(Cell ofX, Cell ofZ) =>
            from check in code.Checks.Index()
            let ancilla = code.N + check.Index
            let isX = check.Item.Basis == Basis.X
            let data = vertexAt.GetValueOrDefault(cells[ancilla] + (isX ? ofX : ofZ), -1)
            where check.Item.Qubits.Contains(data)
            select isX ? new Cnot(ancilla, data) : new Cnot(data, ancilla);
        (Cell back, Cell other) = (default(Cell) - ahead, default(Cell) - aside);
        ImmutableArray<ImmutableArray<Cnot>> layers =
            [[.. Layer(ahead, ahead)], [.. Layer(aside, other)], [.. Layer(back, back)], [.. Layer(other, aside)]];
        static bool Collides(ImmutableArray<Cnot> layer) =>
            layer.SelectMany(gate => new[] { gate.Control, gate.Target }).Distinct().Count() < 2 * layer.Length;
        if (layers.Any(Collides))
        {
            return null;
        }

        ContractionStep[] halves = [new(layers[..2], []), new(layers[2..], [])];
        Check[] checks =
        [
            .. from half in halves
               from check in code.Checks.Index()
               select new Check(check.Item.Basis, half.Folded(check.Item.Basis, [code.N + check.Index])),
        ];
        IEnumerable<int> alone = checks.Where(check => check.Qubits.Length == 1).Select(check => check.Qubits[0]);
        ImmutableArray<int> kept = [.. cells.Keys.Except(alone).Order()];
        Check OnKept(Check check) =>
            new(check.Basis, [.. check.Qubits.Select(qubit => kept.BinarySearch(qubit)).Where(index => index >= 0)]);
        try
        {
            var halfway = CssCode.Create(code.Name, kept.Length, checks.Select(OnKept).Where(c => !c.Qubits.IsEmpty));
            return halfway.K == code.K ? new GridCode(halfway, [.. kept.Select(vertex => cells[vertex])]) : null;
        }
        catch (InputException)
        {
            // With this order of gates the ancillas disturb each other, so it is no round of the code.
            return null;
        }
    }

    /// <summary>The eight turns and reflections, each with its least coordinates 0.</summary>
    private IEnumerable<GridCode> Orientations()
    {
        foreach ((Cell u, Cell v) in Axes)
        {
            Cell[] turned = [.. Cells.Select(c => new Cell((c.X * u.X) + (c.Y * v.X), (c.X * u.Y) + (c.Y * v.Y)))];
            var least = new Cell(turned.Min(cell => cell.X), turned.Min(cell => cell.Y));
            yield return new GridCode(Code, [.. turned.Select(cell => cell - least)]);
        }
    }

    private static Dictionary<int, Cell> FreeCorners(CssCode code, ImmutableArray<Cell> cells)
    {
        HashSet<Cell> taken = [.. cells];
        Dictionary<int, Cell> corners = [];
        foreach ((int index, Check check) in code.Checks.Index().Where(check => check.Item.Qubits.Length == 3))
        {
            // Each coordinate of a square occurs twice.
            Cell corner = check.Qubits.Select(qubit => cells[qubit]).Aggregate((a, b) => new(a.X ^ b.X, a.Y ^ b.Y));
            if (taken.Add(corner))
            {
                corners[index] = corner;
            }
        }

        return corners;
    }
}
