using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Paper;

/// <summary>
/// Lets the X and Z checks of one face, as in a colour code, use one parity qubit and one set of flags in turn.
/// </summary>
internal static class MergeFaces
{
    public static Pass Pass { get; } = Pass.Of("faces", (network, _) => Run(network));

    public static Network Run(Network network)
    {
        Gadget[] gadgets = [.. network.Gadgets];
        foreach (Face face in Face.Merged(network.Code).Where(face => face.Checks.Length == 2))
        {
            gadgets[face.Checks[1]] = gadgets[face.Checks[0]] with { Check = face.Checks[1], Basis = Basis.Z };
        }

        return Phases.Assign(network with { Gadgets = [.. gadgets] }).Renumbered();
    }
}
