using System.Globalization;
using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Running;

/// <summary>
/// Detectors or observables that a user chose: any of <c>all</c>, <c>3</c>, <c>D8-D11</c> and <c>coords[2]==0</c>.
/// </summary>
internal sealed partial class IndexChoice
{
    private readonly string noun;
    private readonly List<string> terms = [];
    private readonly List<(int First, int Last)> ranges = [];
    private readonly List<(int Axis, Comparison Test)> tests = [];
    private bool all;

    private IndexChoice(string text, string noun)
    {
        this.noun = noun;
        foreach (string term in text.Split(',', StringSplitOptions.TrimEntries))
        {
            terms.Add(Add(term) ?? throw new InputException(
                $"{Spelling.Quote(term)} chooses no {noun}s to postselect; write indices and ranges such as 0,4-7"
                    + (OfDetectors ? ", all, or a test such as coords[3]!=0" : "")));
        }
    }

    private bool OfDetectors => noun == "detector";

    /// <exception cref="InputException">The text is malformed.</exception>
    public static IndexChoice? Detectors(string? text) => text is null ? null : new(text, "detector");

    /// <exception cref="InputException">The text is malformed.</exception>
    public static IndexChoice? Observables(string? text) => text is null ? null : new(text, "observable");

    /// <summary>
    /// Which of <paramref name="count"/> are chosen. One that lacks a tested coordinate fails that test.
    /// </summary>
    /// <exception cref="InputException">An index does not exist, or a term chooses nothing.</exception>
    public bool[] Mask(int count, Func<int, ImmutableArray<double>> coordinates)
    {
        bool[] chosen = new bool[count];
        Array.Fill(chosen, all);
        foreach ((int first, int last) in ranges)
        {
            if (last >= count)
            {
                throw new InputException($"{noun} {last} cannot be postselected: there are {count}, numbered from 0");
            }

            chosen.AsSpan(first..(last + 1)).Fill(true);
        }

        foreach ((int axis, Comparison test) in tests)
        {
            int[] passing = [.. Enumerable.Range(0, count).Where(index => Passes(coordinates(index), axis, test))];
            if (passing.Length == 0)
            {
                throw new InputException($"no {noun} has {test}, so there is nothing to postselect");
            }

            Array.ForEach(passing, index => chosen[index] = true);
        }

        return chosen;
    }

    /// <summary>The terms in one spelling, for the metadata. Indices come first: none may follow a test.</summary>
    public override string ToString() =>
        string.Join(',', terms.Distinct().OrderBy(term => !char.IsAsciiDigit(term[0])));

    private static bool Passes(ImmutableArray<double> position, int axis, Comparison test) =>
        axis < position.Length && test.Holds(null, position[axis]);

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<letter>[DL]?)(?<first>[0-9]{1,9})(-[DL]?(?<last>[0-9]{1,9}))?$")]
    private static partial Regex IndexRange();

    [GeneratedRegex(@"^coords\[([0-9]{1,2})\]$")]
    private static partial Regex Coordinate();

    // Returns the term's one spelling, or null if it is malformed.
    private string? Add(string term)
    {
        if (OfDetectors && term.Equals("all", StringComparison.OrdinalIgnoreCase))
        {
            all = true;
            return "all";
        }

        if (IndexRange().Match(term.ToUpperInvariant()) is { Success: true } range
            && range.Groups["letter"].Value != (OfDetectors ? "L" : "D"))
        {
            if (tests is [.., var (_, before)] && terms[^1] == before.ToString() && char.IsAsciiDigit(term[0]))
            {
                throw new InputException(
                    $"in {Spelling.Quote($"{before},{term}")} the comma could be a decimal one, or join two values; "
                        + $"write a decimal point, a second test, or D{term} for a detector");
            }

            int first = Number(range.Groups["first"]);
            int last = range.Groups["last"].Success ? Number(range.Groups["last"]) : first;
            ranges.Add((first, last));
            return first > last ? null : first == last ? $"{first}" : $"{first}-{last}";
        }

        if (OfDetectors && Comparison.TryParse(term) is { IsNumeric: true } test
            && Coordinate().Match(test.Name) is { Success: true } axis)
        {
            tests.Add((Number(axis.Groups[1]), test));
            return test.ToString();
        }

        return null;
    }
}
