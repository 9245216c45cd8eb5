using FpnCompiler.Algorithms;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing.Folder;

namespace FpnCompiler.Experiments.Drawing.Hyperbolic;

/// <summary>The polygon of the checks of one support. It has none if its check was dropped as redundant.</summary>
/// <param name="Corner">Which corner of its chambers it is.</param>
/// <param name="Basis">That of a surface code's check.</param>
/// <param name="Colour">That of a colour code's face.</param>
internal sealed record Tile(int Corner, Basis Basis, int? Colour)
{
    public List<DrawnCheck> Checks { get; } = [];

    public List<int> Chambers { get; } = [];
}

/// <summary>
/// A code's surface as equal triangles, found from its checks alone. In a colour code each is a qubit, with its three
/// faces at the corners. In a surface code the corners are a Z check, an X check and a qubit of both.
/// </summary>
internal sealed class Chambers
{
    public const int Corners = 3;

    private const int MostRepairs = 20_000;

    // For each chamber, a number for what is at each corner: a tile or, after those, a qubit.
    private readonly List<int[]> corners = [];
    private readonly List<int> qubits = [];
    private readonly int[][] across = new int[Corners][];

    private Chambers(bool isColour) => IsColour = isColour;

    public bool IsColour { get; }

    public List<Tile> Tiles { get; } = [];

    /// <summary>The chambers round each corner. It has an angle of 2π over that.</summary>
    public int[] Orders { get; private set; } = [];

    /// <summary>Null unless the checks are the polygons of a regular hyperbolic tiling.</summary>
    public static Chambers? Of(CompiledFolder folder)
    {
        var chambers = new Chambers(folder.Checks.All(check => check.Colour is not null));
        return chambers.Collect(folder) && chambers.IsHyperbolic() && chambers.Glue() ? chambers : null;
    }

    public int QubitOf(int chamber) => qubits[chamber];

    /// <summary>The tile at a corner; null if a qubit is there.</summary>
    public Tile? TileAt(int chamber, int corner) => Tiles.ElementAtOrDefault(corners[chamber][corner]);

    /// <summary>The neighbour across the side that faces a corner.</summary>
    public int Across(int chamber, int corner) => across[corner][chamber];

    private bool Collect(CompiledFolder folder)
    {
        (int kinds, int tilesOfKind) = IsColour ? (Corners, 1) : (2, 2);
        ILookup<int, int> tilesAt = TilesAtQubits(folder.Checks);
        Dictionary<int, int> dropped = [];
        int Dropped(int corner)
        {
            if (dropped.TryAdd(corner, Tiles.Count))
            {
                Tiles.Add(new Tile(corner, corner == 0 ? Basis.Z : Basis.X, IsColour ? corner : null));
            }

            return dropped[corner];
        }

        int firstQubit = Tiles.Count + Corners;
        foreach ((int index, int qubit) in folder.DataQubits.Index())
        {
            int[] OfKind(int kind) => [.. tilesAt[qubit].Where(tile => Tiles[tile].Corner == kind)];
            int[][] choices = [.. Enumerable.Range(0, kinds).Select(OfKind)];
            if (choices.Any(tiles => tiles.Length > tilesOfKind || tiles.Length < tilesOfKind - 1))
            {
                return false;
            }

            choices =
                [.. choices.Select((tiles, kind) => tiles.Length < tilesOfKind ? [.. tiles, Dropped(kind)] : tiles)];
            int third = IsColour ? choices[2][0] : firstQubit + index;
            IEnumerable<int[]> atQubit =
                from first in choices[0] from second in choices[1] select new[] { first, second, third };
            foreach (int[] chamber in atQubit)
            {
                Array.ForEach(chamber[..kinds], tile => Tiles[tile].Chambers.Add(corners.Count));
                corners.Add(chamber);
                qubits.Add(qubit);
            }
        }

        return corners.Count > 0;
    }

    private ILookup<int, int> TilesAtQubits(DrawnCheck[] checks)
    {
        int CornerOf(DrawnCheck check) => IsColour ? check.Colour!.Value : check.Basis == Basis.Z ? 0 : 1;
        foreach (var twins in checks.GroupBy(check => (Corner: CornerOf(check), Support: string.Join(' ', check.Data))))
        {
            Tiles.Add(new Tile(twins.Key.Corner, twins.First().Basis, IsColour ? twins.Key.Corner : null));
            Tiles[^1].Checks.AddRange(twins);
        }

        return Tiles.SelectMany((tile, index) => tile.Checks[0].Data.Select(qubit => (qubit, index)))
            .ToLookup(each => each.qubit, each => each.index);
    }

    private bool IsHyperbolic()
    {
        int[][] orders =
        [
            .. Enumerable.Range(0, Corners)
                .Select(corner => corners.CountBy(at => at[corner]).Select(count => count.Value).Distinct().ToArray()),
        ];
        Orders = [.. orders.Select(order => order[0])];

        // The angles of a hyperbolic triangle add up to less than π.
        (long a, long b, long c) = (Orders[0], Orders[1], Orders[2]);
        return orders.All(order => order.Length == 1) && 2 * ((a * b) + (b * c) + (c * a)) < a * b * c;
    }

    /// <summary>
    /// Pairs the chambers that have two corners in common. In a small code more than two may, and the pairs are then
    /// changed until the chambers round each corner make one ring.
    /// </summary>
    private bool Glue()
    {
        List<(int Corner, int[] Chambers)> doubtful = [];
        for (int corner = 0; corner < Corners; corner++)
        {
            across[corner] = new int[corners.Count];
            foreach (int[] alike in Enumerable.Range(0, corners.Count)
                .GroupBy(i => (corners[i][(corner + 1) % Corners], corners[i][(corner + 2) % Corners]), (_, all) =>
                    all.ToArray()))
            {
                if (alike.Length % 2 != 0)
                {
                    return false;
                }

                Pair(corner, alike);
                doubtful.AddRange(alike.Length > 2 ? [(corner, alike)] : []);
            }
        }

        var random = new Random(1);
        int wanted = Orders.Sum(order => corners.Count / order);
        int rings = CountRings();
        for (int repair = 0; repair < MostRepairs && rings > wanted && doubtful.Count > 0; repair++)
        {
            (int corner, int[] alike) = doubtful[random.Next(doubtful.Count)];
            int[] shuffled = [.. alike];
            random.Shuffle(shuffled);
            Pair(corner, shuffled);
            int after = CountRings();
            if (after <= rings)
            {
                rings = after;
                shuffled.CopyTo(alike, 0);
            }

            Pair(corner, alike);
        }

        return rings == wanted;
    }

    private void Pair(int corner, int[] chambers)
    {
        for (int i = 0; i < chambers.Length; i++)
        {
            across[corner][chambers[i]] = chambers[i ^ 1];
        }
    }

    private int CountRings() => Enumerable.Range(0, Corners).Sum(corner =>
    {
        var rings = new DisjointSets(corners.Count);
        for (int chamber = 0; chamber < corners.Count; chamber++)
        {
            rings.Join(chamber, Across(chamber, (corner + 1) % Corners));
            rings.Join(chamber, Across(chamber, (corner + 2) % Corners));
        }

        return Enumerable.Range(0, corners.Count).Count(chamber => rings.Find(chamber) == chamber);
    });
}
