using System.Numerics;

namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>Runs legs of <see cref="RelayLanes"/> on a graph until enough lanes agree, and keeps the best of all they find.</summary>
internal sealed class Relay(ShotGraph graph, RelayOptions options)
{
    private const int AllLanes = (1 << RelayLanes.Count) - 1;
    private const int EveryFourthLane = 0x1111;

    // Decoding stops once this many lanes have found a correction with the best one's observables, and so many more for
    // each lane that finds other observables.
    private const int Confirmations = 8, ConfirmationsPerDissent = 6;

    // It also stops once the best correction has explained the shot with the same observables for this many legs.
    private const int SteadyLegs = 8;

    // While a search has updated fewer edges than this, it wants two legs' worth of confirmations instead. On a small
    // graph all lanes can reach the same wrong answer before their memories have set them apart, and a leg is cheap.
    private const int CheapWork = 30_000;

    private readonly RelayLanes lanes = new(graph);
    private readonly LocalisedStatistics fallback = new(graph);
    private readonly int[] disputedVariables = new int[graph.VariableCapacity];
    private readonly int[] difference = new int[graph.VariableCapacity];
    private readonly ushort[] wrongLanes = new ushort[graph.CheckCapacity];
    private readonly ulong[] solutions = new ulong[RelayLanes.Count * options.MaxLegs];
    private int solutionCount;

    public BestCorrection Best { get; } = new(graph);

    /// <summary>The edges updated in all searches so far, as a measure of work.</summary>
    public long EdgeUpdates { get; private set; }

    /// <summary>For each variable, the lanes that ended by believing it happened.</summary>
    public ushort[] Decisions => lanes.Decisions;

    /// <summary>Leaves the lightest correction found in <see cref="Best"/>; false if it does not explain the shot.</summary>
    public bool TrySolve()
    {
        Search(options.MaxLegs, options.LegLength);
        return TryFinish(options.StatisticsOrder);
    }

    /// <summary>Explains by elimination whatever <see cref="Search"/> left unexplained.</summary>
    public bool TryFinish(int order) => Best.UnexplainedCount == 0 || fallback.TryFinish(Best, lanes, order);

    /// <summary>Belief propagation alone, for up to this many legs of this many iterations.</summary>
    public void Search(int legs, int legLength)
    {
        graph.Seal();
        Best.Clear();
        solutionCount = 0;
        long cheapUntil = EdgeUpdates + CheapWork;
        for (int leg = 0, steadyLegs = 0; leg < legs && steadyLegs < SteadyLegs; leg++)
        {
            ulong before = Best.ObservableHash;
            lanes.BeginLeg(leg);
            int searching = AllLanes;
            for (int iteration = 0; iteration < legLength && searching != 0; iteration++)
            {
                lanes.Iterate();
                searching = CollectGuesses(searching, iteration);
                EdgeUpdates += graph.EdgeCount;
                if (IsSettled(EdgeUpdates < cheapUntil ? 2 * RelayLanes.Count : Confirmations))
                {
                    return;
                }
            }

            steadyLegs = Best.UnexplainedCount == 0 && Best.ObservableHash == before ? steadyLegs + 1 : 0;
        }
    }

    /// <summary>Offers lanes' guesses to the best correction, and returns the lanes that have no solution yet.</summary>
    private int CollectGuesses(int searching, int iteration)
    {
        Span<int> disputed = Disputed();
        int solved = searching & ~UnsolvedLanes(disputed);

        // A guess changes little in one iteration, so the unsolved lanes take turns.
        int turn = EveryFourthLane << (iteration % 4);
        ushort[] decisions = Decisions, masks = Best.Masks;
        for (int left = solved | (searching & turn); left != 0; left &= left - 1)
        {
            int lane = BitOperations.TrailingZeroCount(left), count = 0;
            foreach (int variable in disputed)
            {
                difference[count] = variable;
                count += ((decisions[variable] ^ masks[variable]) >> lane) & 1;
            }

            ulong observables = Best.Merge(difference.AsSpan(0, count));
            if (((solved >> lane) & 1) != 0)
            {
                solutions[solutionCount++] = observables;
            }
        }

        return searching ^ solved;
    }

    /// <summary>The variables on which some lane differs from the best correction.</summary>
    private Span<int> Disputed()
    {
        ReadOnlySpan<ushort> decisions = Decisions.AsSpan(0, graph.VariableCount), masks = Best.Masks;
        int count = 0;
        for (int variable = 0; (variable += decisions[variable..].CommonPrefixLength(masks[variable..])) < decisions.Length; variable++)
        {
            disputedVariables[count++] = variable;
        }

        return disputedVariables.AsSpan(0, count);
    }

    private int UnsolvedLanes(Span<int> disputed)
    {
        Span<ushort> wrong = wrongLanes.AsSpan(0, graph.CheckCount);
        wrong.Clear();
        foreach (int variable in disputed)
        {
            ushort differing = (ushort)(Decisions[variable] ^ Best.Masks[variable]);
            foreach (int check in graph.ChecksOf(variable))
            {
                wrong[check] ^= differing;
            }
        }

        bool[] unexplained = Best.Unexplained;
        int unsolved = 0;
        for (int check = 0; check < wrong.Length; check++)
        {
            unsolved |= wrong[check] ^ -(unexplained[check] ? 1 : 0);
        }

        return unsolved;
    }

    private bool IsSettled(int confirmations)
    {
        int agreeing = solutions.AsSpan(0, solutionCount).Count(Best.ObservableHash);
        return Best.UnexplainedCount == 0
            && agreeing >= confirmations + (ConfirmationsPerDissent * (solutionCount - agreeing));
    }
}
