using FpnCompiler.Geometry;
using FpnCompiler.Targets;

namespace FpnCompiler.Design.MidCycle;

/// <summary>A chip seen as a square grid, in which any cell may be empty and any connection missing.</summary>
/// <param name="Qubits">The qubit on each cell.</param>
/// <param name="Connections">By their ends.</param>
internal sealed record ChipGrid(Dictionary<Cell, int> Qubits, Dictionary<(int, int), Connection> Connections)
{
    public IReadOnlyDictionary<int, Cell> Cells { get; } =
        Qubits.ToDictionary(entry => entry.Value, entry => entry.Key);

    /// <summary>The ways to see a square, hexagonal or heavy lattice so; none for any other chip.</summary>
    public static IEnumerable<ChipGrid> Of(Chip chip)
    {
        Connection[] direct = [.. chip.Couplers.Select(coupler => Connection.Along(coupler.First, coupler.Second))];
        Connection[] bridged = [.. Bridged(chip).DistinctBy(connection => connection.Ends)];
        ChipGrid[] grids = [.. Drawn(direct), .. Drawn(bridged)];

        // Given positions also place the qubits that dead couplers leave on no face.
        return bridged.Length == 0 && GivenCells(chip) is { } given ? [With(given, direct), .. grids] : grids;
    }

    /// <summary>The grid under a code, on a chip that is yet to be designed; at degree 3, a brick wall.</summary>
    public static ChipGrid Perfect(GridCode code, int maxDegree)
    {
        Dictionary<Cell, int> qubits =
            code.Cells.Concat(code.Corners.Values).Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        IEnumerable<Connection> connections =
            from cell in qubits.Keys
            from step in Cell.Directions[..2]
            where qubits.ContainsKey(cell + step) && (maxDegree > 3 || step.Y == 0 || (cell.X + cell.Y) % 2 == 0)
            select Connection.Along(qubits[cell], qubits[cell + step]);
        return new ChipGrid(qubits, connections.ToDictionary(connection => connection.Ends));
    }

    public Connection? Between(int a, int b) => Connections.GetValueOrDefault(Chip.Pair(a, b));

    private static IEnumerable<ChipGrid> Drawn(Connection[] connections) =>
        LatticeDrawing.Of(connections.Select(connection => connection.Ends)).Select(cells => With(cells, connections));

    private static ChipGrid With(Dictionary<int, Cell> cells, Connection[] connections) => new(
        cells.ToDictionary(entry => entry.Value, entry => entry.Key),
        connections.ToDictionary(connection => connection.Ends));

    private static Dictionary<int, Cell>? GivenCells(Chip chip)
    {
        Dictionary<int, Cell> cells = [];
        foreach (ChipQubit qubit in chip.Qubits)
        {
            if (qubit.Position is not var (x, y) || x != (int)x || y != (int)y)
            {
                return null;
            }

            cells[qubit.Index] = new Cell((int)x, (int)y);
        }

        bool isGrid = cells.Values.Distinct().Count() == cells.Count
            && chip.Couplers.All(coupler => cells[coupler.First].StepsTo(cells[coupler.Second]) == 1);
        return isGrid ? cells : null;
    }

    /// <summary>
    /// A heavy lattice has a qubit of degree 2 on each edge: those at an odd distance from a junction. The connections
    /// through them; none if the chip is not heavy.
    /// </summary>
    private static List<Connection> Bridged(Chip chip)
    {
        HashSet<int> seen = [];
        List<Connection> connections = [];
        IEnumerable<int> junctions = chip.Qubits.Select(qubit => qubit.Index).Where(q => chip.Neighbours(q).Length > 2);
        foreach (int junction in junctions.Where(seen.Add))
        {
            Queue<int> waiting = new([junction]);
            while (waiting.TryDequeue(out int qubit))
            {
                foreach (int bridge in chip.Neighbours(qubit))
                {
                    if (chip.Neighbours(bridge).Length > 2)
                    {
                        return [];
                    }

                    foreach (int other in chip.Neighbours(bridge).Remove(qubit))
                    {
                        connections.Add(Connection.Along(qubit, bridge, other));
                        if (seen.Add(other))
                        {
                            waiting.Enqueue(other);
                        }
                    }
                }
            }
        }

        return connections;
    }
}
