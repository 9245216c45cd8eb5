using FpnCompiler.Experiments.Results;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Plots;

/// <summary>Sorts tasks into curves, and names each by as few metadata keys as tell them apart.</summary>
internal static class CurveGrouping
{
    // Their values speak for themselves, so a name leaves the key out.
    private static readonly string[] Leading = ["code", "strategy", TaskResult.DecoderKey];

    // These mostly follow from the others, so they come last.
    private static readonly string[] Trailing = [.. SizeKeys.Derived, MetadataKeys.Version];

    public static ImmutableArray<Curve> Of(IReadOnlyList<TaskResult> results, PlotOptions options, Action<string>? warn)
    {
        TaskResult[] all = [.. EstimateRows.Unpack(results).Select(SizeKeys.WithDistance)];
        TaskResult[] usable = Usable(TaskFilter.Apply(all, options.Filters), options.X, warn);
        foreach (string key in options.GroupBy)
        {
            TaskFilter.RequireKey(usable, key);
        }

        HashSet<string> ambiguous = WithSeveralFamilies(usable);
        if (ambiguous.Count > 0)
        {
            warn?.Invoke(
                "tasks with the same labels come from different circuits, as when a target's file is edited and keeps "
                    + "its name; each family of circuits has its own curve");
        }

        // Where labels are known to hide a difference, nothing shows which tasks of two codes go together.
        string[] following = options.GroupBy.IsEmpty ? SizeKeys.Following(options.X, ambiguous.Count == 0) : [];
        IReadOnlyList<string> keys =
            options.GroupBy.IsEmpty ? Distinguishing(usable, options.X, following) : options.GroupBy;
        IEnumerable<(string Name, TaskResult[] Tasks)> groups = usable
            .GroupBy(task => FullName(task, following.Contains("code")))
            .SelectMany(group => SizeKeys.Split([.. group], options.X, following))
            .Select(part => (PartName(part.Tasks, part.Labels), part.Tasks));
        ImmutableArray<Curve> curves =
            [.. groups.SelectMany((group, style) => CurvesOf(group.Name, group.Tasks, style, options, warn))];
        foreach (Curve curve in curves.Where(curve => curve.Unjoined))
        {
            string cause = options.GroupBy.IsEmpty
                ? "their circuits differ though their labels do not, as with two noise models under one name"
                : "the keys of the grouping do not tell them apart";
            warn?.Invoke(
                $"{Spelling.Quote(curve.Name)} has several tasks at one {options.X}, "
                    + $"so its points are not joined: {cause}");
        }

        return curves;

        string FullName(TaskResult result, bool byCodeFamily) =>
            Name(result, keys, byCodeFamily)
                + (ambiguous.Contains(LabelsButP(result)) ? $", family={result.Family ?? "unknown"}" : "");

        string PartName(TaskResult[] tasks, string labels)
        {
            bool severalCodes = tasks.Any(task => task.Label("code") != tasks[0].Label("code"));
            return FullName(tasks[0], severalCodes && following.Contains("code")) + labels;
        }
    }

    private static TaskResult[] Usable(IReadOnlyList<TaskResult> results, string x, Action<string>? warn)
    {
        TaskFilter.RequireKey(results, x);
        TaskResult[] usable =
            [.. results.Where(task => (task.HasKeptShots || task.Estimate is not null) && task.Number(x) is not null)];
        if (usable.Length == 0)
        {
            throw new InputException(
                $"there is nothing to plot: no task has shots and a number under {Spelling.Quote(x)} "
                    + "in its json_metadata");
        }

        if (usable.Length < results.Count)
        {
            warn?.Invoke(
                $"{results.Count - usable.Length} tasks have no shots or no number under {Spelling.Quote(x)}, "
                    + "and are left out");
        }

        return usable;
    }

    // Sampled and estimated points share a colour, but never a line.
    private static IEnumerable<Curve> CurvesOf(
        string name, TaskResult[] tasks, int style, PlotOptions options, Action<string>? warn)
    {
        foreach (TaskResult task in tasks)
        {
            foreach (string doubt in task.Estimate?.Warnings ?? [])
            {
                warn?.Invoke($"{Spelling.Quote(name)} at {options.X}={task.Text(options.X)}: {doubt}");
            }
        }

        return tasks.GroupBy(task => task.Estimate is not null).Select(kind => kind.Key
            ? CurveOf($"{name}, estimated", kind, options) with { Style = style, Dashed = true, IsEstimated = true }
            : CurveOf(name, kind, options) with { Style = style });
    }

    private static Curve CurveOf(string name, IEnumerable<TaskResult> tasks, PlotOptions options)
    {
        ImmutableArray<(double X, ErrorRate Rate)> points =
            [.. tasks.Select(task => (X: task.Number(options.X)!.Value, RateOf(task, options.Rate)))
                .OrderBy(point => point.X)];
        return new Curve(name, points) { Unjoined = points.DistinctBy(point => point.X).Count() < points.Length };
    }

    private static HashSet<string> WithSeveralFamilies(TaskResult[] results) =>
    [
        .. results.Where(result => result.Family is not null)
            .GroupBy(LabelsButP, result => result.Family)
            .Where(families => families.Distinct().Count() > 1)
            .Select(families => families.Key),
    ];

    private static string LabelsButP(TaskResult result) =>
        Name(result, [.. result.Keys.Except(["p"]).Order(StringComparer.Ordinal)]);

    private static List<string> Distinguishing(TaskResult[] results, string x, string[] following)
    {
        IEnumerable<string> others =
            results.SelectMany(result => result.Keys).Except(Trailing).Order(StringComparer.Ordinal);
        List<string> keys = ["code"];
        foreach (string key in Leading.Concat(others).Concat(Trailing).Except([x, "code", .. following]))
        {
            bool splits = Curves([.. keys, key]) > Curves(keys);
            bool alwaysNamed = key switch
            {
                TaskResult.DecoderKey or "strategy" or "target" or "p" => Curves([key]) > 1,
                MetadataKeys.Measure => true,
                MetadataKeys.PostselectedDetectors or MetadataKeys.PostselectedObservables => true,
                _ => false,
            };
            if (splits || alwaysNamed)
            {
                keys.Add(key);
            }
        }

        return keys;

        // By the labels themselves, since a name that has none falls back on the decoder.
        int Curves(List<string> by) => results
            .DistinctBy(result => string.Join('\n', by.Select(key => Label(result, key, following.Contains("code")))))
            .Count();
    }

    private static string Name(TaskResult result, IReadOnlyList<string> keys, bool byCodeFamily = false) => string.Join(
        ", ", keys.Select(key => Label(result, key, byCodeFamily)).OfType<string>().DefaultIfEmpty(result.Decoder));

    private static string? Label(TaskResult result, string key, bool byCodeFamily)
    {
        string? value = key == "code" && byCodeFamily ? SizeKeys.CodeFamily(result) : result.Label(key);
        return value is null || Leading.Contains(key) ? value : $"{key}={value}";
    }

    private static ErrorRate RateOf(TaskResult result, RateKind kind) => result.Rate(kind) ?? throw new InputException(
        $"this rate needs a whole number under {(kind == RateKind.OverK ? "'k'" : "'rounds' or 'r'")} "
            + $"in the json_metadata, and {Spelling.Quote(result.Metadata.GetRawText())} has none");
}
