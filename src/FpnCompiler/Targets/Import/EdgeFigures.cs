using System.Globalization;
using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>Turns an edge list's column of errors or fidelities into error probabilities.</summary>
internal static partial class EdgeFigures
{
    // Average, process and depolarizing errors differ by less than this factor.
    private const double WidestRatio = 2;

    /// <summary>Each row's error, or null where it gives none. A column without a name has an empty one.</summary>
    public static double?[] Errors(EdgeRow[] rows, string name, List<string> remarks)
    {
        if (OtherScale().IsMatch(name))
        {
            throw new InputException(
                rows[0].Place,
                $"the scale of the column {Spelling.Quote(name)} is not clear; give plain numbers or percent");
        }

        bool isFidelity = EdgeColumns.IsFidelity(name);
        bool inPercent = SaysPercent(name);
        if (isFidelity && !inPercent && Device.Median(rows.Select(row => Parse(row.Figure))) > 1)
        {
            remarks.Add("The fidelities are above 1, so they are read as percent.");
            inPercent = true;
        }

        double?[] errors = [.. rows.Select(row => Probability(row, isFidelity, inPercent))];
        if (isFidelity)
        {
            remarks.Add("A coupler's depolarizing probability is taken to be 1 - fidelity.");
            errors = [.. errors.Select(fidelity => 1 - fidelity)];
        }

        // An error of exactly 1 marks a dead coupler, and says nothing about the column.
        if (errors.Count(error => error is > 0.5 and < 1) > errors.Count(error => error <= 0.5))
        {
            throw new InputException(rows[0].Place, isFidelity
                ? "most of these fidelities are below one half; if they are errors, name the column 'error'"
                : "most of these errors are above one half; if they are fidelities or percent, say so in a header, "
                    + "as in 'a b fidelity' or 'a b error(%)'");
        }

        return errors;
    }

    /// <summary>
    /// Refuses errors that fidelities beside them contradict: they may be those fidelities' uncertainties.
    /// </summary>
    public static void RequireAgreement(double?[] errors, string errorName, EdgeRow[] fidelities, string fidelityName)
    {
        double? stated = Device.Median(errors);
        double? implied = Device.Median(Errors(fidelities, fidelityName, []));
        if (stated > WidestRatio * implied || implied > WidestRatio * stated)
        {
            throw new InputException(
                fidelities[0].Place,
                $"the column {Spelling.Quote(errorName)} is far from 1 - {Spelling.Quote(fidelityName)}; "
                + "keep the one that describes the couplers' gates");
        }
    }

    public static bool SaysPercent(string text) => Percent().IsMatch(text);

    /// <summary>
    /// Whether a cell is a number strictly between 0 and 1, as an error is and a flag or a count is not.
    /// </summary>
    public static bool IsFraction(string cell) => Parse(cell) is > 0 and < 1;

    private static double? Probability(EdgeRow row, bool isFidelity, bool inPercent)
    {
        double? value = Parse(row.Figure, inPercent);
        if (row.Figure == "" || value is >= 0 and <= 1)
        {
            return value;
        }

        string what = isFidelity ? "a fidelity" : "an error probability";
        string range = inPercent ? "0 to 100%" : "0 to 1";
        string hint = value > 1 && !inPercent ? "; for percent, put % in the column's header" : "";
        throw new InputException(row.Place, $"{Spelling.Quote(row.Figure)} is not {what} from {range}{hint}");
    }

    // No figure here reaches a thousand, so a comma can only be the decimal mark.
    private static double? Parse(string cell, bool inPercent = false)
    {
        string number = cell.TrimEnd('%').Trim().Replace(',', '.');
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value / (inPercent || cell.EndsWith('%') ? 100 : 1)
            : null;
    }

    [GeneratedRegex("[%％]|per ?cent|pct", RegexOptions.IgnoreCase)]
    private static partial Regex Percent();

    // "error x 1e3" and "error (x 1e-3)" are both written for thousandths.
    [GeneratedRegex(
        @"(?<![a-z])e[-+_]?\d|10 *[-^*⁻0]|ppm|‰|mill|(?<![a-z])(db|log\d*)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex OtherScale();
}
