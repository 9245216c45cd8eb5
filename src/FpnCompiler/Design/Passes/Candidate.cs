using FpnCompiler.Files;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Passes;

/// <summary>A network in the making, and the passes that led to it.</summary>
internal sealed record Candidate(Network Network, DesignContext Context)
{
    public ImmutableArray<PassResult> Results { get; private init; } = [];

    /// <summary>The distance that a repair found it to lose, summed over the bases.</summary>
    public int LostDistance { get; init; }

    /// <summary>The first of the candidates that no other beats; see <see cref="Rank"/>.</summary>
    public static Candidate Best(IEnumerable<Candidate> candidates, Func<Network, long> cost)
    {
        Rank RankOf(Candidate candidate) => new(candidate.LostDistance, cost(candidate.Network));
        return candidates.Aggregate((best, other) => RankOf(other).Beats(RankOf(best)) ? other : best);
    }

    /// <summary>Runs passes in order.</summary>
    public Candidate Then(IEnumerable<Pass> passes)
    {
        Candidate candidate = this;
        foreach (Pass pass in passes)
        {
            using Progress? stage = Progress.Begin($"running pass {pass.Name}");
            candidate = pass.Run(candidate);
        }

        return candidate;
    }

    /// <summary>Checks a pass's network, and keeps it.</summary>
    /// <exception cref="InvalidOperationException">It cannot measure the code.</exception>
    public Candidate After(string pass, Network network, int? maxDegree = null)
    {
        NetworkInvariants.Check(network, maxDegree);
        return this with { Network = network, Results = Results.Add(new PassResult(pass, network)) };
    }
}
