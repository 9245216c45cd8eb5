using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design;

/// <summary>The construction of Vittal et al., arXiv:2409.14283, up to its proxies.</summary>
internal static class PaperStrategy
{
    public static Network Design(CssCode code, bool shareFlags, PassLog log)
    {
        Network network = log.After("parity", AddParityQubits.Run(code));
        network = log.After("flags", AddFlags.Run(network));
        if (shareFlags)
        {
            // Merging goes first, so that sharing counts a face's two checks as one user of a flag.
            network = log.After("faces", MergeFaces.Run(network));
            network = log.After("sharing", ShareFlags.Run(network));
        }

        return network;
    }
}
