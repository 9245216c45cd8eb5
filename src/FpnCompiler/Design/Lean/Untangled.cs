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
    /// <summary>Runs the passes. The second design is kept unless it loses distance, or grows and may not.</summary>
    public static Candidate Design(Candidate start, Pass[] passes, bool mayGrow = true)
    {
        Candidate first = start.Then(passes);
        Network network = first.Network;

        // Two gadgets on one face cross however they lie.
        bool SharesGadget(Face face) => face.Checks.DistinctBy(check => network.Gadgets[check].Root).Count() == 1;
        if (network.Gadgets.All(gadget => gadget.Links.IsEmpty)
            || !Face.Merged(network.Code).All(SharesGadget)
            || Planarity.IsPlanar(network.Couplers().AsSpan(), network.Qubits()[^1] + 1)
            || Layouts.LatticeOf(network.Code.N, network.Code.Checks) is not { } sites)
        {
            return first;
        }

        Candidate second = (start with { Context = start.Context with { DataSites = sites } }).Then(passes);
        bool isLarger = second.Network.Qubits().Length > network.Qubits().Length;
        return second.LostDistance > first.LostDistance || (isLarger && !mayGrow)
            ? first
            : second with { Context = start.Context };
    }
}
