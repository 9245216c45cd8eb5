using FpnCompiler.Codes;
using FpnCompiler.Design.Paper;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>Lets X and Z checks use ancillas in turn: all those of a common face, or a flag on a common pair.</summary>
internal static class SharePairs
{
    /// <summary>
    /// A proxy triples the gates that pass through it, so it is worth a few shared flags to avoid one.
    /// </summary>
    public static Pass FewProxies { get; } = Pass.Of("pairs", (network, context) =>
        Run(network.Code, context.Target.MaxDegree, proxyCost: context.Target.MaxDegree < 4 ? 1 : 3));

    public static Pass FewQubits { get; } = Pass.Of("compact-pairs", (network, context) =>
        Run(network.Code, context.Target.MaxDegree, proxyCost: 1));

    /// <param name="code">The code.</param>
    /// <param name="maxDegree">The degree limit.</param>
    /// <param name="proxyCost">How many ancillas it is worth spending to save a proxy.</param>
    private static Network Run(CssCode code, int maxDegree, int proxyCost)
    {
        ImmutableArray<Face> faces = Face.Merged(code);
        return WithPairs(code, faces, PairPacking.Solve(code, faces, Costs(code, maxDegree, proxyCost)));
    }

    /// <summary>A root for each face, and a flag on each shared pair.</summary>
    public static Network WithPairs(CssCode code, ImmutableArray<Face> faces, ImmutableArray<SharedPair> shared)
    {
        ILookup<int, PairFlag> flagsOf = SharedPair.FlagsByFace(shared, firstFlag: code.N);
        Network direct = AddParityQubits.Run(code);
        Gadget[] gadgets = [.. direct.Gadgets];
        foreach ((int index, Face face) in faces.Index())
        {
            int root = code.N + shared.Length + index;
            foreach (int check in face.Checks)
            {
                gadgets[check] = AddFlags.WithFlags(direct, gadgets[check] with { Root = root }, [.. flagsOf[index]]);
            }
        }

        return Phases.Assign(direct with { Gadgets = [.. gadgets] });
    }

    private static PackingCosts Costs(CssCode code, int maxDegree, int proxyCost)
    {
        const int Qubit = PackingCosts.Qubit;
        TemplateLibrary library = TemplateLibrary.For(maxDegree);

        // A tenth follows the excess degree, so that a step towards saving a proxy counts too.
        int TenthsOfProxies(int degree) =>
            (9 * LeanLayout.ProxiesFor(degree, maxDegree)) + Math.Max(0, degree - maxDegree);

        // A shared flag has four couplers. The small surcharge leaves out pairs that save nothing.
        return new PackingCosts(PerPair: (maxDegree < 4 ? Qubit * (1 + proxyCost) : Qubit) + 1)
        {
            OfFace = (weight, shared) => Qubit * library.Least(weight, shared).Own,
            OfDegree = degree => proxyCost * Qubit * TenthsOfProxies(degree) / 10,
            MayShare = (a, b) => LeanLayout.MayShare(code, a, b),
        };
    }
}
