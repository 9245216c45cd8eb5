using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace CustomPass;

/// <summary>A pass for hardware that cannot read X and Z ancillas at the same time.</summary>
public static class SeparateBases
{
    /// <summary>
    /// Measures all X checks before all Z checks. Checks that ran in different phases stay apart, as they may use the
    /// same ancillas.
    /// </summary>
    public static Network Run(Network network)
    {
        List<(Basis, int)> phases = [.. network.Gadgets.Select(g => (g.Basis, g.Phase)).Distinct().Order()];
        Gadget Moved(Gadget gadget) => gadget with { Phase = phases.IndexOf((gadget.Basis, gadget.Phase)) };
        return network with { Gadgets = [.. network.Gadgets.Select(Moved)] };
    }
}
