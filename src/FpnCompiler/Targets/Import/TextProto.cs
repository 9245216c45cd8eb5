using System.Globalization;
using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>
/// A field of a protobuf text file: <c>name: value</c> or <c>name { fields }</c>, which is all that device files use.
/// </summary>
internal sealed partial class TextProto(string name, Place place)
{
    private readonly string name = name;
    private readonly List<TextProto> fields = [];

    public Place Place { get; } = place;

    /// <summary>A scalar's value, without quotes; empty for a message.</summary>
    public string Text { get; private init; } = "";

    public static TextProto Parse(string text, string source)
    {
        var open = new Stack<TextProto>([new TextProto("", new Place(source))]);
        (int line, int position) = (1, 0);
        while (position < text.Length)
        {
            Match token = Token().Match(text, position);
            var place = new Place(source, line);
            if (!token.Success || (token.Groups["close"].Success && open.Count == 1))
            {
                throw new InputException(place, "expected 'name: value', 'name {' or a '}' that closes one");
            }

            if (token.Groups["name"] is { Success: true } key)
            {
                var field = new TextProto(key.Value, place) { Text = token.Groups["value"].Value };
                open.Peek().fields.Add(field);
                if (token.Groups["open"].Success)
                {
                    open.Push(field);
                }
            }
            else if (token.Groups["close"].Success)
            {
                open.Pop();
            }

            line += token.ValueSpan.Count('\n');
            position += token.Length;
        }

        return open.Count == 1 ? open.Pop() : throw new InputException(open.Peek().Place, "this '{' is never closed");
    }

    public IEnumerable<TextProto> All(string key) => fields.Where(field => field.name == key);

    public double AsNumber() =>
        double.TryParse(Text, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) && value > 0
            ? value
            : throw new InputException(Place, $"expected a positive number for {Spelling.Quote(name)}");

    [GeneratedRegex(
        """
        \G(?> [\s,;]+ | \#.* | (?<close>\})
            | (?<name>(?>\w+)) (?>\s*)
              (?: :? (?>\s*) (?<open>\{)
                | : (?>\s*) (?: "(?<value>(?>(?:[^"\\\n]|\\.)*))" | (?<value>[-+.\w]+) )))
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
