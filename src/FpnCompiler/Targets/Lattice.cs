using FpnCompiler.Files;

namespace FpnCompiler.Targets;

/// <summary>A regular coupling graph, with qubits numbered row by row.</summary>
internal sealed class Lattice
{
    private const int MaxSide = 300;

    private readonly Dictionary<(int X, int Y), int> indices = [];

    public List<(int X, int Y)> Positions { get; } = [];

    public List<(int First, int Second)> Edges { get; } = [];

    public static Lattice Read(YamlValue map)
    {
        map.AllowKeys("shape", "rows", "columns");
        (int rows, int columns) = (map["rows"].AsInt(1, MaxSide), map["columns"].AsInt(1, MaxSide));
        return map["shape"].AsString() switch
        {
            "square" => Of(rows, columns, (_, _) => true),

            // Full rows, joined by a bridging qubit at every fourth column, as IBM lays out and numbers its 156-qubit
            // chips.
            "heavy-hex" => Of((2 * rows) - 1, columns, (x, y) => y % 2 == 0 || x % 4 == (y % 4 == 1 ? 3 : 1)),
            string other => throw map["shape"].Error($"the shape is square or heavy-hex, not {Spelling.Quote(other)}"),
        };
    }

    private static Lattice Of(int height, int width, Func<int, int, bool> occupied)
    {
        var lattice = new Lattice();
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                if (occupied(x, y))
                {
                    lattice.Add(x, y);
                }
            }
        }

        return lattice;
    }

    private void Add(int x, int y)
    {
        int index = indices[(x, y)] = Positions.Count;
        Positions.Add((x, y));
        foreach ((int, int) earlier in new[] { (x - 1, y), (x, y - 1) })
        {
            if (indices.TryGetValue(earlier, out int neighbour))
            {
                Edges.Add((neighbour, index));
            }
        }
    }
}
