using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Applies a <see cref="FlagTable"/> to one shot after another, at a cost proportional to the flags raised. One thread each.</summary>
internal sealed class FlagConditioner(FlagTable table)
{
    private readonly double[] odds = [.. table.QuietOdds];
    private readonly bool[] isRaised = new bool[table.Matters.Length];
    private readonly byte[] isChanged = new byte[table.QuietOdds.Length];
    private readonly int[] changed = new int[table.QuietOdds.Length + 1];
    private Scratch<int> flags = new();
    private int changedCount;

    /// <summary>Each target's odds in the shot last conditioned on.</summary>
    public ReadOnlySpan<double> Odds => odds;

    /// <summary>Forgets the last shot and conditions on this one. Numbers that are no fault's flag are ignored.</summary>
    /// <returns>The targets whose odds now differ from the quiet ones, each once; valid until the next call.</returns>
    public ReadOnlySpan<int> Condition(ReadOnlySpan<int> raised)
    {
        foreach (int target in changed.AsSpan(0, changedCount))
        {
            odds[target] = table.QuietOdds[target];
            isChanged[target] = 0;
        }

        changedCount = 0;
        flags.Resize(raised.Length);
        Span<int> known = flags.Span;
        int count = 0;
        foreach (int flag in raised)
        {
            known[count] = flag;
            count += table.Matters[flag];
            isRaised[flag] = true;
        }

        foreach (int flag in known[..count])
        {
            Apply(flag);
        }

        foreach (int flag in raised)
        {
            isRaised[flag] = false;
        }

        // Gains have both signs, and where a flag has a single cause they are so large that rounding can outweigh the rest.
        foreach (int target in changed.AsSpan(0, changedCount))
        {
            odds[target] = double.MaxNative(odds[target], Probabilities.Tiny);
        }

        return changed.AsSpan(0, changedCount);
    }

    /// <summary>Adds the gains of a set of raised flags, and of every raised set that extends it.</summary>
    private void Apply(int set)
    {
        int count = changedCount;
        foreach ((int target, double gain) in table.Gains[set])
        {
            odds[target] += gain;
            changed[count] = target;
            count += 1 - isChanged[target];
            isChanged[target] = 1;
        }

        changedCount = count;
        foreach ((int flag, int larger) in table.Extensions[set])
        {
            if (isRaised[flag])
            {
                Apply(larger);
            }
        }
    }
}
