using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace FpnCompiler.Analysis.Sampling;

/// <summary>Draws from a fixed distribution in constant time, by Walker's alias method as Vose builds it.</summary>
internal readonly struct AliasTable
{
    // A threshold's low half matters once in 2^32 draws. Kept apart, it leaves the columns half the size in the cache.
    private readonly Column[] columns;
    private readonly uint[] lowHalves;
    private readonly int first;
    private readonly int step;

    /// <param name="weights">Not negative, with a positive sum.</param>
    /// <param name="first">What to return for the first weight.</param>
    /// <param name="step">How much more to return for each next one.</param>
    public AliasTable(ReadOnlySpan<double> weights, int first, int step)
    {
        (this.first, this.step) = (first, step);
        columns = new Column[weights.Length];
        lowHalves = new uint[weights.Length];
        double[] heights = weights.ToArray();
        double scale = heights.Length / heights.Sum();
        var low = new Stack<int>();
        var high = new Stack<int>();
        for (int i = 0; i < heights.Length; i++)
        {
            heights[i] *= scale;
            Set(i, ulong.MaxValue, alias: i);
            (heights[i] < 1 ? low : high).Push(i);
        }

        while (low.TryPop(out int filled) && high.TryPop(out int donor))
        {
            Set(filled, (ulong)(heights[filled] * ulong.MaxValue), alias: donor);
            heights[donor] -= 1 - heights[filled];
            (heights[donor] < 1 ? low : high).Push(donor);
        }
    }

    /// <summary>The Poisson distribution, without tails that hold less than 10^-25.</summary>
    public static AliasTable Poisson(double mean)
    {
        int mode = (int)mean;
        int reach = 30 + (int)(12 * Math.Sqrt(mean));
        int least = Math.Max(0, mode - reach);
        double[] weights = new double[mode + reach - least + 1];
        weights[mode - least] = 1;
        for (int count = mode + 1; count <= mode + reach; count++)
        {
            weights[count - least] = weights[count - least - 1] * mean / count;
        }

        for (int count = mode; count > least; count--)
        {
            weights[count - least - 1] = weights[count - least] * count / mean;
        }

        return new AliasTable(weights, least, 1);
    }

    /// <summary>The whole part of random × columns picks a column, and the fraction picks one of its two values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(ulong random)
    {
        ulong count = (ulong)columns.Length, fraction = random * count;
        ulong whole = Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(random, count) : Math.BigMul(random, count, out _);
        Column column = columns[(int)whole];
        uint high = (uint)(fraction >> 32);
        int isOwn = high < column.Threshold ? 1 : 0;
        if (high == column.Threshold)
        {
            isOwn = (uint)fraction < lowHalves[(int)whole] ? 1 : 0;
        }

        // Arithmetic, because the JIT would branch here and the outcome is a coin toss.
        return first + (step * (column.Alias + (((int)whole - column.Alias) & -isOwn)));
    }

    private void Set(int column, ulong threshold, int alias)
    {
        columns[column] = new Column((uint)(threshold >> 32), alias);
        lowHalves[column] = (uint)threshold;
    }

    private readonly record struct Column(uint Threshold, int Alias);
}
