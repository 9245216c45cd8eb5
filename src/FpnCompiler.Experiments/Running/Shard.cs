using System.Globalization;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments;

/// <summary>One of several independent processes that together do a sweep. Each takes its share of every task's limits.</summary>
internal sealed record Shard
{
    public const int Most = 100_000;

    /// <summary>Shard <paramref name="index"/> of <paramref name="count"/>. Count from 0 or from 1: shard N of N is shard 0.</summary>
    /// <exception cref="InputException">The index is beyond the count, or the count beyond <see cref="Most"/>.</exception>
    public Shard(int index, int count)
    {
        if (count is < 1 or > Most || index < 0 || index > count)
        {
            throw new InputException($"there is no shard {index}/{count}: in I/N, N is from 1 to {Most} and I from 0 to N");
        }

        (Index, Count) = (index % count, count);
    }

    /// <summary>Which one, from 0.</summary>
    public int Index { get; }

    public int Count { get; }

    /// <summary>Reads <c>I/N</c>.</summary>
    /// <exception cref="InputException">The text is not of that form.</exception>
    public static Shard Parse(string text) => text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
        ? new Shard(index, count)
        : throw new InputException($"a shard is written I/N, such as 3/8, not '{text}'");

    /// <summary>The shard as <c>I/N</c>.</summary>
    public override string ToString() => $"{Index}/{Count}";
}
