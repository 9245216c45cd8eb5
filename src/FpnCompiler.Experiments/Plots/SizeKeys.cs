using System.Text.Json;
using System.Text.RegularExpressions;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Results;

namespace FpnCompiler.Experiments.Plots;

/// <summary>
/// The metadata keys that say how large an experiment is. They change together, as the code, its qubits and its rounds
/// do from surface-3 to surface-5, so they alone may change along a curve. Any other key could stand for noise.
/// </summary>
internal static partial class SizeKeys
{
    private static readonly string[] OfCode = ["code", "d", "distance", "n"];
    private static readonly string[] OfTime = ["rounds", "r", MetadataKeys.MergedRounds];
    private static readonly string[] OfCircuit = [MetadataKeys.Outcomes, "n", "k", "qubits"];
    private static readonly string[] All = [.. OfTime.Union(OfCode).Union(OfCircuit)];

    /// <summary>The keys that mostly follow from the code and the options.</summary>
    public static string[] Derived { get; } = [.. OfTime, .. OfCircuit];

    /// <summary>The keys that may change along a curve against x, in the order in which they split one.</summary>
    public static string[] Following(string x, bool acrossCodes)
    {
        IEnumerable<string> keys = x == "p" ? []
            : !acrossCodes || !All.Contains(x) ? Derived
            : OfTime.Contains(x) ? OfCode.Union(All)
            : All;
        return [.. keys.Except([x])];
    }

    /// <summary>Adds the <c>d</c> of a code from the catalog, which fpnc's own rows do not state.</summary>
    public static TaskResult WithDistance(TaskResult task) =>
        task.Entry("d") is null
        && (task.Text("code"), task.Number("n"), task.Number("k")) is (string code, double n, double k)
        && CodeCatalog.DistanceOf(code, n, k) is int d
            ? task with { Metadata = JsonElement.Parse($"{task.Metadata.GetRawText()[..^1]},\"d\":{d}}}") }
            : task;

    /// <summary>A code's name without its size: hsc-4-5 for hsc-4-5-160. Null if nothing else is in it.</summary>
    public static string? CodeFamily(TaskResult task)
    {
        string? name = task.Label("code");
        if (name is null)
        {
            return null;
        }

        // A circuit's file may be named as sinter's are, "d=5,b=X".
        string[] terms = name.Split(',');
        string[] rest = [.. terms.Except(All.Select(key => $"{key}={task.Label(key)}"))];
        if (rest.Length < terms.Length)
        {
            return rest.Length == 0 ? null : string.Join(',', rest);
        }

        // A number that no label confirms as the size could be a noise level, unless a target says what the noise is.
        MatchCollection numbers = Number().Matches(name);
        Match? size = numbers.LastOrDefault(number => OfCode.Any(key => task.Label(key) == number.Value))
            ?? (task.Label("target") is null ? null : numbers.LastOrDefault());
        if (size is null)
        {
            return name;
        }

        (string before, string after) = (name[..size.Index], name[(size.Index + size.Length)..]);
        return after.Length == 0 && before is [_, .., '-' or '_' or ' '] ? before[..^1] : $"{before}*{after}";
    }

    /// <summary>
    /// Divides tasks that differ only in x and the following keys into curves, by as few of those keys as it takes.
    /// </summary>
    /// <returns>Each curve's tasks, and the labels to add to its name.</returns>
    public static IEnumerable<(TaskResult[] Tasks, string Labels)> Split(
        TaskResult[] tasks, string x, string[] following)
    {
        if (following is not [string key, .. string[] later] || AreOneCurve(tasks, x, following))
        {
            return [(tasks, "")];
        }

        List<TaskResult[]> parts = [.. tasks.GroupBy(task => task.Label(key), (_, part) => part.ToArray())];
        if (parts.Count == 1)
        {
            return Split(tasks, x, later);
        }

        // Beside a curve at 20 rounds, the points with d rounds each make a curve too.
        TaskResult[] lone = [.. parts.Where(IsOnePoint).SelectMany(part => part).OrderBy(task => task.Number(x))];
        bool joinsLone = lone.Length > 0 && !IsOnePoint(lone) && AreOneCurve(lone, x, following);
        if (joinsLone)
        {
            parts.RemoveAll(IsOnePoint);
        }

        IEnumerable<(TaskResult[], string)> curves = parts.SelectMany(
            part => Split(part, x, later), (part, curve) => (curve.Tasks, Label(part[0].Label(key)) + curve.Labels));
        return joinsLone ? curves.Append((lone, Label($"{lone[0].Label(key)} to {lone[^1].Label(key)}"))) : curves;

        bool IsOnePoint(TaskResult[] part) => part.All(task => task.Number(x) == part[0].Number(x));

        // The code heads every name already.
        string Label(string? value) => key == "code" || value is null ? "" : $", {key}={value}";
    }

    // One point at each x, and either one code throughout or another at each point.
    private static bool AreOneCurve(TaskResult[] tasks, string x, string[] following)
    {
        TaskResult[] points =
            [.. tasks.DistinctBy(task => (task.Number(x), string.Join('\n', following.Select(task.Label))))];
        return points.DistinctBy(task => task.Number(x)).Count() == points.Length
            && following.Intersect(["code", "d", "distance"]).All(IsConstantOrUnique);

        bool IsConstantOrUnique(string key)
        {
            int values = points.DistinctBy(task => task.Label(key)).Count();

            // Two codes of a family may have one distance, but then their names tell them apart.
            return values == 1 || values == points.Length
                || (key != "code" && points.DistinctBy(task => task.Label("code")).Count() == points.Length);
        }
    }

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();
}
