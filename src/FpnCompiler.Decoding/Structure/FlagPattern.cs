using System.Runtime.InteropServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>The faults that raise one set of flags. A subset of those flags is a mask, with bit i for the i-th.</summary>
/// <remarks>
/// The tables hold the chance of seeing each mask when this pattern's faults cancel out, and when they do not.
/// </remarks>
internal sealed class FlagPattern(ImmutableArray<int> flags, FlagPattern.Term[] terms, double[] ifOff, double[] ifOn)
{
    // A pattern of n flags has tables of 2^n entries. Further flags of a fault are ignored.
    private const int MaxFlags = 6;

    // How often a hint is missing though its edge flipped, and how often it is given in vain, relative to its edge's
    // probability. Error rates barely move when either is three times larger or smaller.
    private const double MissedHints = 0.1;
    private const double FalseHints = 0.3;

    public ImmutableArray<int> Flags => flags;

    public Term[] Terms => terms;

    /// <summary>Sorts faults into patterns; see <see cref="FlagTable"/> for the arguments. Those without a target are left out.</summary>
    public static FlagPattern[] Gather(int flagCount, IEnumerable<FlaggedFault> faults, int firstHint)
    {
        IndexSets patterns = new(), targets = new();
        var merged = new Dictionary<(int Pattern, int Targets), double>();
        foreach (FlaggedFault fault in faults)
        {
            int pattern = patterns.NumberOf(fault.Flags.AsSpan(0, Math.Min(fault.Flags.Length, MaxFlags)));
            ref double p = ref CollectionsMarshal.GetValueRefOrAddDefault(merged, (pattern, targets.NumberOf(fault.Targets)), out _);
            p = Probabilities.Xor(p, fault.Probability);
        }

        double[] totals = new double[patterns.Count], ofFlag = new double[flagCount];
        foreach (((int pattern, _), double p) in merged)
        {
            totals[pattern] = Probabilities.Xor(totals[pattern], p);
            foreach (int flag in patterns[pattern])
            {
                ofFlag[flag] = Probabilities.Xor(ofFlag[flag], p);
            }
        }

        var members = new Groups<(ImmutableArray<int>, double)>(
            patterns.Count, merged.Select(f => (f.Key.Pattern, (targets[f.Key.Targets], f.Value))));
        var patternsOfFlag = new Groups<int>(
            flagCount, Enumerable.Range(0, patterns.Count).SelectMany(s => patterns[s].Select(flag => (flag, s))));
        int[] overlap = new int[patterns.Count];
        List<FlagPattern> result = [];
        for (int s = 0; s < patterns.Count; s++)
        {
            if (TermsOf(members[s]) is not { Length: > 0 } terms)
            {
                continue;
            }

            double[] ifOff = Background(s, patterns[s], patternsOfFlag, totals, overlap), ifOn = [.. Enumerable.Reverse(ifOff)];
            for (int bit = 0; bit < patterns[s].Length; bit++)
            {
                if (patterns[s][bit] >= firstHint)
                {
                    AddFlip(ifOff, 1 << bit, FalseHints * ofFlag[patterns[s][bit]], MissedHints);
                    AddFlip(ifOn, 1 << bit, FalseHints * ofFlag[patterns[s][bit]], MissedHints);
                }
            }

            result.Add(new FlagPattern(patterns[s], terms, ifOff, ifOn));
        }

        return [.. result];
    }

    /// <summary>A fault's odds when just the flags of a mask are raised.</summary>
    public double Odds(in Term term, int raised)
    {
        (double off, double on, double others) = (ifOff[raised], ifOn[raised], term.OtherCauses);
        double ifPresent = ((1 - others) * on) + (others * off) + Probabilities.Tiny;
        double ifAbsent = ((1 - others) * off) + (others * on) + Probabilities.Tiny;
        return term.Odds * (ifPresent / ifAbsent);
    }

    private static Term[] TermsOf(ReadOnlySpan<(ImmutableArray<int> Targets, double P)> faults)
    {
        double[] later = new double[faults.Length];
        for (int i = faults.Length - 1; i > 0; i--)
        {
            later[i - 1] = Probabilities.Xor(later[i], faults[i].P);
        }

        List<Term> terms = [];
        double earlier = 0;
        for (int i = 0; i < faults.Length; earlier = Probabilities.Xor(earlier, faults[i++].P))
        {
            foreach (int target in faults[i].Targets)
            {
                terms.Add(new Term(target, Probabilities.Odds(faults[i].P), Probabilities.Xor(earlier, later[i])));
            }
        }

        return [.. terms];
    }

    /// <summary>The chance that the faults of other patterns raise each mask. The scratch is all 0 before and after.</summary>
    private static double[] Background(int pattern, ImmutableArray<int> flags, Groups<int> patternsOfFlag, double[] totals, int[] overlap)
    {
        for (int bit = 0; bit < flags.Length; bit++)
        {
            foreach (int other in patternsOfFlag[flags[bit]])
            {
                overlap[other] |= 1 << bit;
            }
        }

        overlap[pattern] = 0;
        Span<double> byMask = stackalloc double[1 << flags.Length];
        foreach (int flag in flags)
        {
            foreach (int other in patternsOfFlag[flag])
            {
                byMask[overlap[other]] = Probabilities.Xor(byMask[overlap[other]], totals[other]);
                overlap[other] = 0;
            }
        }

        double[] chances = new double[byMask.Length];
        chances[0] = 1;
        for (int mask = 1; mask < byMask.Length; mask++)
        {
            AddFlip(chances, mask, byMask[mask], byMask[mask]);
        }

        return chances;
    }

    /// <summary>Flips the bits of a mask in a distribution over masks, with one probability upwards and another downwards.</summary>
    private static void AddFlip(double[] chances, int mask, double up, double down)
    {
        for (int low = 0; low < chances.Length; low++)
        {
            if (low < (low ^ mask))
            {
                (double a, double b) = (chances[low], chances[low ^ mask]);
                (chances[low], chances[low ^ mask]) = (((1 - up) * a) + (down * b), ((1 - down) * b) + (up * a));
            }
        }
    }

    /// <summary>One fault's part in one target.</summary>
    /// <param name="Target">The target.</param>
    /// <param name="Odds">The fault's odds before any flag is seen.</param>
    /// <param name="OtherCauses">The probability that the pattern's other faults raise it.</param>
    internal readonly record struct Term(int Target, double Odds, double OtherCauses);
}
