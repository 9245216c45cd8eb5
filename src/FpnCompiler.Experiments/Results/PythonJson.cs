using System.Text.Json;
using System.Text.RegularExpressions;

namespace FpnCompiler.Experiments.Results;

/// <summary>JSON as Python writes it, with the bare words <c>Infinity</c> and <c>NaN</c>.</summary>
internal static partial class PythonJson
{
    /// <summary>A number of standard JSON that Python reads back as infinity.</summary>
    public const string Infinity = "1e999";

    /// <summary>The value, or null if the text is not JSON.</summary>
    public static JsonElement? TryParse(string text)
    {
        string standard = StringOrBareWord().Replace(text, match => match.Value switch
        {
            "Infinity" => Infinity,
            "NaN" => "\"NaN\"",
            var quoted => quoted,
        });
        try
        {
            JsonElement element = JsonElement.Parse(standard);

            // Parsing lets half a surrogate pair through, and every later use of that string would throw.
            _ = JsonSerializer.Serialize(element);
            return element;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            return null;
        }
    }

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|\b(?:Infinity|NaN)\b
        """)]
    private static partial Regex StringOrBareWord();
}
