using System.Numerics;
using FpnCompiler.Experiments.Drawing.Folder;

namespace FpnCompiler.Experiments.Drawing.Hyperbolic;

/// <summary>
/// The ancillas and couplers of some tiles. An ancilla's place is kept relative to a chamber that is near all the tiles
/// which use it, so that they agree on where it is.
/// </summary>
internal sealed class TileNetwork
{
    private const int Sweeps = 80;

    // Shares of the force that a qubit moves by, and of the distance from a tile's centre to its qubits.
    private const double Mobility = 0.12;
    private const double Clearance = 0.62;
    private const double Jitter = 0.1;

    // How hard two qubits that touch push each other, against the pull of a coupler as long as the clearance.
    private const double Repulsion = 7;

    private readonly Chambers chambers;
    private readonly Disk disk;
    private readonly ILookup<int, int> neighbours;
    private readonly Dictionary<Tile, Dictionary<int, Site>> sites = new(ReferenceEqualityComparer.Instance);

    public TileNetwork(CompiledFolder folder, Chambers chambers, Disk disk, Tile[] tiles)
    {
        (this.chambers, this.disk) = (chambers, disk);
        neighbours =
            folder.Couplers.SelectMany(c => new[] { (c.A, c.B), (A: c.B, B: c.A) }).ToLookup(c => c.A, c => c.B);
        Neighbourhood[] all = [.. tiles.Select(tile => Around(tile, disk.Centred(tile)))];
        Array.ForEach(tiles, tile => sites[tile] = []);
        var random = new Random(1);
        foreach (var users in from near in all from qubit in Ancillas(near.Tile) group near by qubit)
        {
            Anchor(users.Key, [.. users], random);
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Array.ForEach(all, Relax);
        }
    }

    /// <summary>The qubits and couplers on one copy of a tile.</summary>
    public (Dictionary<int, Complex> Qubits, (Complex, Complex)[] Couplers) On(Tile tile, Lift lift)
    {
        Dictionary<int, Complex> qubits = Places(Around(tile, lift));
        IEnumerable<(Complex, Complex)> couplers =
            from qubit in qubits.Keys
            from other in neighbours[qubit]
            where qubit < other && qubits.ContainsKey(other)
            select (qubits[qubit], qubits[other]);
        return (qubits, [.. couplers]);
    }

    private static IEnumerable<int> Ancillas(Tile tile) =>
        tile.Checks.SelectMany(check => check.Ancillas).Except(tile.Checks.SelectMany(check => check.Data));

    /// <summary>The chambers of a copy of a tile, and in a surface code the others at its qubits.</summary>
    private Neighbourhood Around(Tile tile, Lift lift)
    {
        var near = new Neighbourhood(tile, [], []);
        Lift[] ring = [.. disk.Ring(lift, tile.Corner)];
        foreach (Lift each in ring)
        {
            near.Data.TryAdd(chambers.QubitOf(each.Chamber), disk.QubitOf(each));
        }

        foreach (Lift each in chambers.IsColour ? ring : ring.Concat(ring.SelectMany(own => disk.Ring(own, corner: 2))))
        {
            near.Motions.TryAdd(each.Chamber, each.Motion);
        }

        return near;
    }

    /// <summary>Tiles that are far apart each get their own copy of the ancilla.</summary>
    private void Anchor(int qubit, Neighbourhood[] users, Random random)
    {
        int[] common =
            [.. users[0].Motions.Keys.Where(chamber => users.All(near => near.Motions.ContainsKey(chamber)))];
        if (common.Length == 0)
        {
            Array.ForEach(users, near => Anchor(qubit, [near], random));
            return;
        }

        // In a small code two tiles may meet in several places, and the qubits that it touches say which is meant.
        int anchor = common.MaxBy(chamber => neighbours[qubit].Contains(chambers.QubitOf(chamber)));
        Complex start = Jitter * users[0].Radius * new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        var site = new Site(anchor) { Place = users[0].Motions[anchor].Inverse.Apply(start) };
        Array.ForEach(users, near => sites[near.Tile][qubit] = site);
    }

    private Dictionary<int, Complex> Places(Neighbourhood near)
    {
        Dictionary<int, Complex> places = new(near.Data);
        foreach ((int qubit, Site site) in sites[near.Tile])
        {
            places[qubit] = near.Motions[site.Chamber].Apply(site.Place);
        }

        return places;
    }

    /// <summary>
    /// Couplers pull, and qubits that are too close push. The tile is at the centre, where the disk is flat.
    /// </summary>
    private void Relax(Neighbourhood near)
    {
        Dictionary<int, Complex> places = Places(near);
        double clearance = Clearance * near.Radius * Math.Min(1, Math.Sqrt(2.0 / Math.Max(1, sites[near.Tile].Count)));
        foreach ((int qubit, Site site) in sites[near.Tile])
        {
            Complex force = 0;
            foreach ((int other, Complex place) in places)
            {
                Complex towards = place - places[qubit];
                double distance = towards.Magnitude;
                force += neighbours[qubit].Contains(other) ? towards : 0;
                force -= distance is > 0 && distance < clearance
                    ? Repulsion * (clearance - distance) / distance * towards
                    : 0;
            }

            Complex moved = places[qubit] + (Mobility * force / Math.Max(1, neighbours[qubit].Count() / 4.0));
            places[qubit] = moved.Magnitude < (1 + near.Radius) / 2 ? moved : places[qubit];
            site.Place = near.Motions[site.Chamber].Inverse.Apply(places[qubit]);
        }
    }

    private sealed record Neighbourhood(Tile Tile, Dictionary<int, Complex> Data, Dictionary<int, Isometry> Motions)
    {
        /// <summary>From the centre of the disk to the tile's qubits, if the tile is there.</summary>
        public double Radius => Data.Values.First().Magnitude;
    }

    private sealed record Site(int Chamber)
    {
        /// <summary>Where it would be if its chamber were the first triangle.</summary>
        public Complex Place { get; set; }
    }
}
