using System.Text.RegularExpressions;
using static FpnCompiler.Experiments.Wording;

namespace FpnCompiler.Experiments;

/// <summary>A test that a user typed, such as <c>d&gt;=5</c>, <c>basis=x,z</c> or <c>coords[3]!=0</c>.</summary>
/// <param name="Name">What is tested.</param>
/// <param name="Operator">One of <c>= != &lt; &lt;= &gt; &gt;=</c>.</param>
/// <param name="Value">What it is compared with. Equality takes several values, between commas.</param>
internal sealed partial record Comparison(string Name, string Operator, string Value)
{
    /// <summary>Null if the text is no comparison, or asks for an order by something that is not a number.</summary>
    public static Comparison? TryParse(string text)
    {
        Match match = Form().Match(text.Trim());
        var comparison =
            new Comparison(match.Groups[1].Value, match.Groups[2].Value.Replace("==", "="), match.Groups[3].Value);
        return match.Success && (comparison.Operator is "=" or "!=" || ParseNumber(comparison.Value) is not null)
            ? comparison
            : null;
    }

    /// <summary>Whether every value is a number.</summary>
    public bool IsNumeric => Value.Split(',').All(value => ParseNumber(value) is not null);

    /// <summary>Whether a value passes. Numbers are compared as numbers, and other text ignoring case.</summary>
    public bool Holds(string? text, double? number) => Operator switch
    {
        "=" => Matches(text, number),
        "!=" => !Matches(text, number),
        "<" => number < ParseNumber(Value),
        "<=" => number <= ParseNumber(Value),
        ">" => number > ParseNumber(Value),
        _ => number >= ParseNumber(Value),
    };

    public override string ToString() => Name + Operator + Value;

    [GeneratedRegex(@"^([^=!<>]+?)\s*(==|!=|<=|>=|=|<|>)\s*([^=<>\s].*)$")]
    private static partial Regex Form();

    // The whole value is tried too, since a name may hold commas.
    private bool Matches(string? text, double? number) =>
        Value.Split(',', StringSplitOptions.TrimEntries).Append(Value).Any(
            value => number is not null && ParseNumber(value) is { } other
                ? number == other
                : value.Equals(text, StringComparison.OrdinalIgnoreCase));
}
