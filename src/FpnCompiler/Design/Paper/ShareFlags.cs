using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Paper;

/// <summary>
/// Pairs each check's data qubits afresh, so that as many flags as possible serve two parity qubits. A flag serves no
/// more than two: a third would need a proxy, which costs what it saves.
/// </summary>
internal static class ShareFlags
{
    public static Pass Pass { get; } = Pass.Of("sharing", (network, _) => Run(network));

    public static Network Run(Network network)
    {
        ImmutableArray<Face> faces =
            [.. network.Gadgets.GroupBy(g => g.Root)
                .Select(same =>
                    new Face(network.Code.Checks[same.First().Check].Qubits, [.. same.Select(g => g.Check)]))];
        ImmutableArray<SharedPair> shared =
            PairPacking.Solve(network.Code, faces, new PackingCosts(PerPair: -PackingCosts.Qubit));

        int firstFlag = network.Qubits()[^1] + 1;
        int next = firstFlag + shared.Length;
        ILookup<int, int> pairsOf = SharedPair.ByFace(shared);
        var pairing = new Pairing(network.Code);
        Gadget[] gadgets = [.. network.Gadgets];
        foreach ((int index, Face face) in faces.Index())
        {
            List<(int Flag, (int A, int B) Pair)> flags =
                [.. pairsOf[index].Select(i => (firstFlag + i, (shared[i].A, shared[i].B)))];
            List<(int A, int B)> own =
                pairing.Of(face.Qubits.Except(flags.SelectMany(f => new[] { f.Pair.A, f.Pair.B })));
            flags.AddRange(own.Select(pair => (next++, pair)));
            flags = pairing.Scattered(flags);
            foreach (int check in face.Checks)
            {
                gadgets[check] = AddFlags.WithFlags(network, gadgets[check], flags);
            }
        }

        return Phases.Assign(network with { Gadgets = [.. gadgets] }).Renumbered();
    }
}
