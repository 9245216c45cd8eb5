using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Plots;

/// <summary>Chooses tasks by their metadata and decoder.</summary>
internal static class TaskFilter
{
    private const int MostValuesNamed = 10;

    /// <summary>The tasks that pass every test.</summary>
    /// <exception cref="InputException">
    /// A test is malformed, names a key that no task has, or leaves no task.
    /// </exception>
    public static IReadOnlyList<TaskResult> Apply(IReadOnlyList<TaskResult> results, IEnumerable<string> tests)
    {
        IReadOnlyList<TaskResult> kept = results;
        foreach (string text in tests)
        {
            Comparison test = Comparison.TryParse(text) ?? throw new InputException(
                $"the filter {Spelling.Quote(text)} is not of the form KEY=VALUE, KEY!=VALUE or KEY<NUMBER; "
                    + ">, <= and >= go too");
            RequireKey(results, test.Name);
            if (test.IsNumeric && results.Any(result => result.Number(test.Name) is { } x && !double.IsInteger(x)))
            {
                // Among whole numbers 3,5 is a list. Among fractions, such as values of p, it could be one number.
                _ = Numbers.Probabilities(test.Value, $"--filter {test.Name}");
            }

            IEnumerable<string> values = kept.Select(result => result.Label(test.Name)).OfType<string>().Distinct();
            kept = [.. kept.Where(result => test.Holds(result.Label(test.Name), result.Number(test.Name)))];
            if (kept.Count == 0)
            {
                throw new InputException(
                    $"no task is left after the filter {Spelling.Quote(text)}; the values are {Listed(values)}");
            }
        }

        return kept;
    }

    /// <exception cref="InputException">No task has the key.</exception>
    public static void RequireKey(IReadOnlyList<TaskResult> results, string key)
    {
        if (results.Count > 0 && results.All(result => result.Label(key) is null))
        {
            IEnumerable<string> keys =
                results.SelectMany(result => result.Keys.Where(other => result.Text(other) is not null));
            throw new InputException(
                $"no task has {Spelling.Quote(key)} in its json_metadata; the keys are {Listed(keys.Distinct())}");
        }
    }

    private static string Listed(IEnumerable<string> words) => Wording.Listed(words, MostValuesNamed);
}
