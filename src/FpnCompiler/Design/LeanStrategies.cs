using FpnCompiler.Codes;
using FpnCompiler.Flags;
using FpnCompiler.Networks;

namespace FpnCompiler.Design;

/// <summary>The strategies that spend flags only where the distance needs them.</summary>
/// <param name="code">The code.</param>
/// <param name="maxDegree">The degree limit.</param>
/// <param name="distance">The code's distance for each basis of logical operator.</param>
/// <param name="effort">Scales the searches.</param>
internal sealed class LeanStrategies(CssCode code, int maxDegree, Func<Basis, int> distance, int effort)
{
    private readonly TemplateLibrary library = new(maxDegree);

    /// <summary>One phase, unless that takes more qubits than the paper's network: a second phase doubles decoherence.</summary>
    public Network Fast()
    {
        var paper = new Lazy<int>(() => QubitCount(PaperStrategy.Design(code, shareFlags: true, new PassLog())));
        ImmutableArray<Face> faces = Face.Merged(code);
        int paperAtLeast = code.N + faces.Length + (faces.Sum(face => face.Qubits.Length / 2) / 2);
        bool Affordable(int qubits) => qubits <= paperAtLeast || qubits <= paper.Value;

        Network? apart = null;
        if (Affordable(LeanLayout.Apart(code, library, maxDegree).QubitCount))
        {
            apart = OnePhase();
            if (Affordable(QubitCount(apart)))
            {
                return apart;
            }
        }

        // A proxy triples the gates that pass through it, so it is worth a few shared flags to avoid one.
        Network inTurn = LeanLayout.InTurn(code, library, maxDegree, proxyCost: maxDegree < 4 ? 1 : 3).Finish(distance, effort).Network;
        return apart is not null && QubitCount(apart) <= QubitCount(inTurn) ? apart : inTurn;
    }

    /// <summary>The smallest network found, in one phase if that is no larger.</summary>
    public Network Compact()
    {
        Network inTurn = LeanLayout.InTurn(code, library, maxDegree, proxyCost: 1).Finish(distance, effort).Network;
        bool mayTie = LeanLayout.Apart(code, library, maxDegree).QubitCount <= QubitCount(inTurn);
        return mayTie && OnePhase() is var apart && QubitCount(apart) <= QubitCount(inTurn) ? apart : inTurn;
    }

    /// <summary>
    /// The safest order of a flagless check leaves the scheduler few choices. So where no check needs a flag for its degree,
    /// all orders that keep the distance are tried first; that is how a planar surface code comes down to four layers.
    /// </summary>
    private Network OnePhase()
    {
        if (code.Checks.All(check => check.Qubits.Length <= Math.Min(4, maxDegree))
            && LeanLayout.Apart(code, library, maxDegree).Finish(distance, effort, freeOrder: true) is (Network free, Shortfall: 0))
        {
            return free;
        }

        return LeanLayout.Apart(code, library, maxDegree).Finish(distance, effort).Network;
    }

    private int QubitCount(Network network) => AddProxies.Run(network, maxDegree).Qubits().Length;
}
