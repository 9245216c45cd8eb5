using FpnCompiler.Design.Passes;
using FpnCompiler.Geometry;
using FpnCompiler.Layers;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// The least risky trees scatter their contacts over a face, so that their couplers cross. A code on a flat
/// lattice is therefore designed again, with each ancilla on neighbouring qubits.
/// </summary>
internal static class Untangled
{
    /// <summary>Runs the passes. The second design is kept unless it loses distance.</summary>
    public static Candidate Design(Candidate start, Pass[] passes)
    {
        Candidate first = start.Then(passes);
        Network network = first.Network;
        if (network.Gadgets.All(gadget => gadget.Links.IsEmpty)
            || Planarity.IsPlanar(network.Couplers().AsSpan(), network.Qubits()[^1] + 1)
            || Layouts.LatticeOf(network.Code.N, network.Code.Checks) is not { } sites)
        {
            return first;
        }

        Candidate second = (start with { Context = start.Context with { DataSites = sites } }).Then(passes);
        return second.LostDistance <= first.LostDistance ? second with { Context = start.Context } : first;
    }
}
