using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Passes;

/// <summary>The phases of a network on a chip that is ours to design.</summary>
internal static class Phases
{
    /// <summary>
    /// One phase, unless some checks anticommute or an ancilla serves both bases: then all X checks run first, and all
    /// Z checks second.
    /// </summary>
    public static Network Assign(Network network)
    {
        IEnumerable<int> Ancillas(Basis basis) =>
            network.Gadgets.Where(g => g.Basis == basis).SelectMany(g => g.Ancillas);
        bool inTurn = network.Code.IsSubsystem || Ancillas(Basis.X).Intersect(Ancillas(Basis.Z)).Any();
        Gadget InPhase(Gadget gadget) => gadget with { Phase = inTurn && gadget.Basis == Basis.Z ? 1 : 0 };
        return network with { Gadgets = [.. network.Gadgets.Select(InPhase)] };
    }
}
