using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>A fault, as far as flags are concerned.</summary>
/// <param name="Probability">Its probability before any flag is seen.</param>
/// <param name="Flags">The flags it raises, ascending.</param>
/// <param name="Targets">What it adds its odds to: edges, classes of faults, or nothing if it only raises flags.</param>
internal readonly record struct FlaggedFault(double Probability, ImmutableArray<int> Flags, ImmutableArray<int> Targets);

/// <summary>An amount of odds for one target.</summary>
internal readonly record struct Share(int Target, double Odds);

/// <summary>
/// The odds of each target given the flags. A fault of probability p on one flag, whose other faults have probability r in all,
/// has odds p/r if the flag is raised and pr if not. On several flags, r becomes the joint distribution of the other faults
/// over those flags. A target's odds are the sum over its faults. Read-only; <see cref="FlagConditioner"/> applies it to a shot.
/// </summary>
internal sealed class FlagTable
{
    // A gain below this part of a target's quiet odds moves its weight too little to be worth the time.
    private const double NegligibleGain = 0.05;

    /// <param name="flagCount">Flags are numbered below this; detector indices will do.</param>
    /// <param name="targetCount">Targets are numbered below this.</param>
    /// <param name="faults">Every fault that has a flag or a target. Those with equal flags and targets are merged.</param>
    /// <param name="firstHint">Flags from this number up are hints: they come from an earlier decoding, and may be wrong.</param>
    public FlagTable(int flagCount, int targetCount, IEnumerable<FlaggedFault> faults, int firstHint = int.MaxValue)
    {
        var subsets = new IndexSets();
        FlagPattern[] patterns = FlagPattern.Gather(flagCount, faults, firstHint);
        List<(int Subset, Share Gain)> gains = new(patterns.Sum(each => each.Terms.Length << each.Flags.Length));
        foreach (FlagPattern pattern in patterns)
        {
            Expand(pattern, subsets, gains);
        }

        var bySubset = new Groups<Share>(subsets.Count, gains);
        QuietOdds = new double[targetCount];
        foreach (Share share in bySubset[0])
        {
            QuietOdds[share.Target] += share.Odds;
        }

        // A flag alone is the set of its own number, and larger sets follow the flags.
        int next = flagCount;
        int[] numbers = [.. Enumerable.Range(0, subsets.Count).Select(s => subsets[s] is [int flag] ? flag : next++)];
        List<(int Subset, Share Gain)> kept = Sum(bySubset);
        HashSet<int> needed = [.. kept.Select(gain => gain.Subset)];
        List<(int, (int, int))> extensions = [];
        for (int s = subsets.Count - 1; s > 0; s--)
        {
            if (subsets[s].Length > 1 && needed.Contains(s))
            {
                int smaller = subsets.NumberOf(subsets[s].AsSpan()[1..]);
                needed.Add(smaller);
                extensions.Add((numbers[smaller], (subsets[s][0], numbers[s])));
            }
        }

        Gains = new Groups<Share>(next, kept.Select(gain => (numbers[gain.Subset], gain.Gain)));
        Extensions = new Groups<(int, int)>(next, extensions);
        Matters = [.. Enumerable.Range(0, flagCount).Select(flag => (byte)Math.Sign(Gains[flag].Length + Extensions[flag].Length))];
        HasFlags = kept.Count > 0;
    }

    /// <summary>False if no flag bears on any target.</summary>
    public bool HasFlags { get; }

    /// <summary>Each target's odds when no flag is raised.</summary>
    public double[] QuietOdds { get; }

    /// <summary>For each set of flags, what the targets gain when all of it is raised, beyond the gains of its subsets.</summary>
    public Groups<Share> Gains { get; }

    /// <summary>For each set of flags, the larger sets made by adding one lower flag.</summary>
    public Groups<(int Flag, int Set)> Extensions { get; }

    /// <summary>For each flag, 1 if it has gains or extensions, else 0.</summary>
    public byte[] Matters { get; }

    /// <summary>Writes each term's odds as a sum over the subsets of the raised flags (Möbius inversion).</summary>
    private static void Expand(FlagPattern pattern, IndexSets subsets, List<(int, Share)> gains)
    {
        int size = 1 << pattern.Flags.Length;
        Span<int> numbers = stackalloc int[size], members = stackalloc int[pattern.Flags.Length];
        Span<double> odds = stackalloc double[size];
        for (int mask = 0; mask < size; mask++)
        {
            int count = 0;
            for (int rest = mask; rest != 0; rest &= rest - 1)
            {
                members[count++] = pattern.Flags[int.TrailingZeroCount(rest)];
            }

            numbers[mask] = subsets.NumberOf(members[..count]);
        }

        foreach (FlagPattern.Term term in pattern.Terms)
        {
            for (int mask = 0; mask < size; mask++)
            {
                odds[mask] = pattern.Odds(term, mask);
            }

            for (int bit = 1; bit < size; bit <<= 1)
            {
                for (int mask = bit; mask < size; mask = (mask + 1) | bit)
                {
                    odds[mask] -= odds[mask ^ bit];
                }
            }

            for (int mask = 0; mask < size; mask++)
            {
                gains.Add((numbers[mask], new Share(term.Target, odds[mask])));
            }
        }
    }

    private List<(int, Share)> Sum(Groups<Share> gains)
    {
        List<(int, Share)> sums = [];
        double[] total = new double[QuietOdds.Length];
        for (int subset = 1; subset < gains.Count; subset++)
        {
            foreach (Share gain in gains[subset])
            {
                total[gain.Target] += gain.Odds;
            }

            foreach ((int target, _) in gains[subset])
            {
                if (Math.Abs(total[target]) > NegligibleGain * QuietOdds[target])
                {
                    sums.Add((subset, new Share(target, total[target])));
                }

                total[target] = 0;
            }
        }

        return sums;
    }
}
