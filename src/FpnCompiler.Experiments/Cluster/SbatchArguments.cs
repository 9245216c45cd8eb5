using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Cluster;

/// <summary>
/// Checks a user's own arguments for sbatch against what fpnc must set itself, or needs in order to follow the job.
/// </summary>
internal static partial class SbatchArguments
{
    private const string SubmitsNothing = "sbatch would submit no job";

    // sbatch also takes a long option cut short; `Shortest` is as far as it can be without meaning another.
    private static readonly SbatchOption Array = new("--array", "--ar", 'a');
    private static readonly (SbatchOption Option, string Cause)[] Refused =
    [
        (new("--clusters", "--cluster", 'M'), "fpnc follows jobs on the local cluster only; run it on that cluster"),
        (new("--test-only", "--te", null), SubmitsNothing),
        (new("--help", "--he", 'h'), SubmitsNothing),
        (new("--usage", "--usa", null), SubmitsNothing),
        (new("--version", "--vers", 'V'), SubmitsNothing),
        (new("--job-name", "--j", 'J'), "fpnc finds its job again by the name that it gives it"),
        (new("--chdir", "--ch", 'D'), "the job runs in its own folder, beside the results file"),
        (new("--wrap", "--wr", null), "fpnc writes the job's script"),
        (new("--wait", "--wait", 'W'), "fpnc waits for the job itself"),
        (new("--quiet", "--qui", 'Q'), "fpnc needs the job's id from sbatch"),
    ];

    /// <summary>The options with any <c>--array</c> turned into a size and a throttle.</summary>
    /// <exception cref="InputException">An argument cannot work, or contradicts another option.</exception>
    public static SlurmOptions Resolve(SlurmOptions options)
    {
        (SbatchOption Option, string? Value)[] own =
        [
            (new("--partition", "--part", 'p'), options.Partition),
            (new("--time", "--time", 't'), options.Time),
            (new("--account", "--acco", 'A'), options.Account),
        ];
        var refused = Refused.Concat(own.Where(given => given.Value is not null)
            .Select(given => (given.Option, Cause: $"{given.Option.Name} is given too")));
        List<string> kept = [];
        for (var words = new Queue<string>(options.SbatchArguments); words.TryDequeue(out string? word);)
        {
            if (refused.FirstOrDefault(entry => entry.Option.ValueIn(word) is not null).Cause is { } cause)
            {
                throw new InputException($"--sbatch={Wording.Printable(word)} cannot be used: {cause}");
            }

            if (Array.ValueIn(word) is { } value)
            {
                options = WithArray(options, value.Length == 0 && words.Count > 0 ? words.Dequeue() : value);
            }
            else
            {
                kept.Add(word);
            }
        }

        return options with { SbatchArguments = [.. kept] };
    }

    private static SlurmOptions WithArray(SlurmOptions options, string array)
    {
        const string Name = "--sbatch=--array";
        Match match = ArrayForm().Match(array);
        if (!match.Success)
        {
            throw new InputException(
                $"{Name} takes 0-N, %LIMIT or both, as in 0-7%2, not {Spelling.Quote(array)}: "
                    + "fpnc chooses which shards are run");
        }

        if (match.Groups["last"].Success)
        {
            int first = match.Groups["first"].Value == "1" ? 1 : 0;
            int size = Numbers.Whole(match.Groups["last"].Value, Name, first, Shard.Most - 1) - first + 1;
            options = (options.Tasks ?? size) == size
                ? options with { Tasks = size }
                : throw new InputException(
                    $"{Name}={array} makes {size} array tasks, and --tasks says {options.Tasks}");
        }

        return match.Groups["limit"] is { Success: true } limit
            ? options with { MostAtOnce = Numbers.Whole(limit.Value, Name, 1, int.MaxValue) }
            : options;
    }

    [GeneratedRegex("^(?=.)((?<first>[01])-(?<last>[0-9]+))?(%(?<limit>[0-9]+))?$")]
    private static partial Regex ArrayForm();

    private sealed record SbatchOption(string Name, string Shortest, char? Letter)
    {
        // The value that a word gives this option, empty if none; null if the word is something else.
        public string? ValueIn(string word)
        {
            string[] parts = word.Split(['=', ' '], 2);
            if (parts[0].StartsWith(Shortest, StringComparison.Ordinal)
                && Name.StartsWith(parts[0], StringComparison.Ordinal))
            {
                return parts.ElementAtOrDefault(1) ?? "";
            }

            return word is ['-', var letter, .. var rest] && letter == Letter ? rest.Trim() : null;
        }
    }
}
