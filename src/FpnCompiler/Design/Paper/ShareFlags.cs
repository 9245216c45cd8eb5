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
        ILookup<int, PairFlag> flagsOf = SharedPair.FlagsByFace(shared, firstFlag);
        var pairing = new Pairing(network.Code, nextFlag: firstFlag + shared.Length);
        Gadget[] gadgets = [.. network.Gadgets];
        foreach ((int index, Face face) in faces.Index())
        {
            List<PairFlag> flags = pairing.Flags(face.Qubits, [.. flagsOf[index]]);
            foreach (int check in face.Checks)
            {
                gadgets[check] = AddFlags.WithFlags(network, gadgets[check], flags);
            }
        }

        return Phases.Assign(network with { Gadgets = [.. gadgets] }).Renumbered();
    }
}
