namespace FpnCompiler.Files;

/// <summary>Helps messages speak of what a user typed.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>The candidate a few edits from <paramref name="typed"/>, ignoring case; null if none is near.</summary>
    public static string? Nearest(string typed, IEnumerable<string> candidates)
    {
        int allowed = Math.Clamp(typed.Length / 3, 1, 4);
        int EditsTo(string candidate) => Edits(typed.ToUpperInvariant(), candidate.ToUpperInvariant());
        return candidates
            .Where(candidate => Math.Abs(candidate.Length - typed.Length) <= allowed && EditsTo(candidate) <= allowed)
            .MinBy(EditsTo);
    }

    /// <summary>Suggests the nearest name, or else lists them all under a plural noun.</summary>
    public static string Hint(string typed, IEnumerable<string> names, string noun) =>
        Nearest(typed, names) is { } near ? $"did you mean '{near}'?" : $"the {noun} are {string.Join(", ", names)}";

    /// <summary>A user's text in quotes, cut short and without control characters, so that it is safe in a one-line message.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int Edits(string a, string b)
    {
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
