using System.Globalization;
using FpnCompiler.Experiments.Pictures;

namespace FpnCompiler.Experiments.Plots;

/// <summary>A labelled value on an axis.</summary>
/// <param name="Value">The value.</param>
/// <param name="Text">The label up to its exponent, such as "5×10" or "200".</param>
/// <param name="Exponent">The raised part of the label; it may be empty.</param>
internal sealed record Tick(double Value, string Text, string Exponent)
{
    /// <summary>The size of an exponent, relative to the rest.</summary>
    public const double ExponentSize = 0.72;

    public double Width(double fontSize) => TextFit.Width(Text, fontSize) + ExponentWidth(fontSize);

    public double ExponentWidth(double fontSize) => TextFit.Width(Exponent, fontSize * ExponentSize);
}

/// <summary>Chooses round values to label. The labels of one axis are all of one form.</summary>
internal static class Ticks
{
    private const int LongestPlainLabel = 7;
    private const int MostMinorDecades = 9;
    private static readonly int[] Steps = [5, 2, 1];
    private static readonly int[] DecadeStrides = [1, 2, 5, 10, 20, 50, 100];

    /// <summary>The roundest ticks that are enough to read the scale by, and whose labels do not touch.</summary>
    /// <param name="scale">The axis, from end to end.</param>
    /// <param name="counts">The values, if they are counts. Ticks are then whole, and written out.</param>
    /// <param name="room">The pixels that a label needs along the axis.</param>
    /// <param name="ceiling">No greater value is labelled.</param>
    public static Tick[] Major(Scale scale, double[]? counts, Func<Tick, double> room, double ceiling)
    {
        IEnumerable<double[]> sets = scale.IsLog ? Logarithmic(scale) : Evenly(scale);
        if (counts is not null)
        {
            sets = sets.Select(set => Array.FindAll(set, double.IsInteger));
        }

        // Distances 3, 5 and 7 are labelled themselves.
        if (counts is not null && !scale.IsLog && AreEvenlySpaced(counts) && Label(counts) is var own && Fit(own))
        {
            return own;
        }

        int enough = scale.IsLog ? 3 : 4;
        double most = Math.Min(scale.Most, ceiling);
        return sets.Select(set => Label(Array.FindAll(set, value => value >= scale.Least && value <= most)))
            .Where(Fit).MaxBy(ticks => Math.Min(ticks.Length, enough)) ?? [];

        Tick[] Label(double[] values) => Labelled(values, plain: counts is not null || !scale.IsLog);

        bool Fit(Tick[] ticks) => ticks.Zip(ticks.Skip(1)).All(pair =>
            Math.Abs(scale.Position(pair.First.Value) - scale.Position(pair.Second.Value))
                >= (room(pair.First) + room(pair.Second)) / 2);
    }

    /// <summary>The unlabelled ticks that show a scale to be logarithmic.</summary>
    public static IEnumerable<double> Minor(Scale scale)
    {
        if (!scale.IsLog)
        {
            return [];
        }

        int[] digits = Decade(scale.Most) - Decade(scale.Least) > MostMinorDecades ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
        return InEachDecade(scale, 1, digits).Where(value => value >= scale.Least && value <= scale.Most);
    }

    private static IEnumerable<double[]> Logarithmic(Scale scale)
    {
        IEnumerable<double[]> sets = DecadeStrides.Select(stride => InEachDecade(scale, stride, [1]))
            .Append(InEachDecade(scale, 1, [1, 2, 5]))
            .Append(InEachDecade(scale, 1, [1, 3]));

        // Within a decade a logarithmic scale is nearly linear.
        return scale.Most / scale.Least < 10 ? sets.Concat(Evenly(scale)) : sets;
    }

    private static double[] InEachDecade(Scale scale, int stride, int[] digits) =>
    [
        .. Enumerable.Range(Decade(scale.Least), Decade(scale.Most) - Decade(scale.Least) + 1)
            .Where(exponent => exponent % stride == 0)
            .SelectMany(exponent => digits.Select(digit => Wording.Decimal(digit, exponent))),
    ];

    // The multiples of ever smaller round steps.
    private static IEnumerable<double[]> Evenly(Scale scale)
    {
        int widest = Decade(scale.Most - scale.Least);
        return
            from exponent in new[] { widest, widest - 1 }
            from step in Steps
            let first = (long)Math.Ceiling(scale.Least / Wording.Decimal(step, exponent))
            let last = (long)Math.Floor(scale.Most / Wording.Decimal(step, exponent))
            select Enumerable.Range(0, (int)(last - first + 1))
                .Select(i => Wording.Decimal((first + i) * step, exponent)).ToArray();
    }

    private static bool AreEvenlySpaced(double[] ascending) =>
        ascending.Zip(ascending.Skip(1), (first, second) => second - first).Distinct().Count() <= 1;

    private static Tick[] Labelled(double[] values, bool plain)
    {
        if (plain && Spelt(values, "F") is { } texts && texts.All(text => text.Length <= LongestPlainLabel))
        {
            return [.. values.Zip(texts, (value, text) => new Tick(value, Minus(text), ""))];
        }

        string[][] parts = [.. Spelt(values, "E")!.Select(text => text.Split('E'))];
        bool arePowers = parts.All(part => part[0] == "1");
        return
        [
            .. values.Zip(parts, (value, part) => value == 0 ? new Tick(0, "0", "") : new Tick(
                value,
                arePowers ? "10" : $"{Minus(part[0])}×10",
                Minus(Wording.Number(Wording.ParseNumber(part[1])!.Value)))),
        ];
    }

    // In a format, with the fewest decimals that spell every value exactly.
    private static string[]? Spelt(double[] values, string format) => Enumerable.Range(0, 17)
        .Select(decimals => $"{format}{decimals}")
        .Select(exact => Array.ConvertAll(values, value => value.ToString(exact, CultureInfo.InvariantCulture)))
        .FirstOrDefault(texts => texts.Select(text => Wording.ParseNumber(text)!.Value).SequenceEqual(values));

    private static string Minus(string number) => number.Replace('-', '−');

    private static int Decade(double value) => (int)Math.Floor(Math.Log10(value));
}
