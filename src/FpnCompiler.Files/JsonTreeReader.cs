using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace FpnCompiler.Files;

/// <summary>Builds a <see cref="YamlValue"/> from JSON. Columns count bytes of UTF-8.</summary>
internal sealed partial class JsonTreeReader(string text, string source)
{
    private readonly byte[] bytes = Encoding.UTF8.GetBytes(WithNonFiniteQuoted(text));
    private int scanned;
    private int line = 1;
    private int lineStart;

    public YamlValue ReadDocument()
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException(new Place(source, 1), "the file is empty");
        }

        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions
        {
            MaxDepth = YamlValue.MaxDepth,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        });
        try
        {
            reader.Read();
            YamlValue root = Read(ref reader, null, default);

            // Throws if anything follows the document.
            reader.Read();
            return root;
        }
        catch (JsonException e)
        {
            var place = new Place(source, (int)(e.LineNumber ?? 0) + 1, (int)(e.BytePositionInLine ?? 0) + 1);
            throw new InputException(place, $"not valid JSON: {e.Message.Split(" LineNumber:")[0]}");
        }
        catch (InvalidOperationException e)
        {
            throw new InputException(At(reader.TokenStartIndex), $"not valid JSON: {e.Message}");
        }
    }

    // Python's json.dump writes these bare. As text, they are refused only where a number is needed.
    private static string WithNonFiniteQuoted(string text) =>
        text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal)
            ? TextOrNonFinite().Replace(text, match => match.Groups[1].Success ? $"\"{match.Value}\"" : match.Value)
            : text;

    private YamlValue Read(ref Utf8JsonReader reader, string? key, Place keyPlace)
    {
        Place place = At(reader.TokenStartIndex);
        object? content = reader.TokenType switch
        {
            JsonTokenType.StartArray => ReadList(ref reader, key),
            JsonTokenType.StartObject => ReadMap(ref reader),
            JsonTokenType.String => reader.GetString(),
            JsonTokenType.Null or JsonTokenType.None => null,
            _ => Encoding.UTF8.GetString(reader.ValueSpan),
        };
        return new YamlValue(place, content, key, keyPlace);
    }

    private YamlValue[] ReadList(ref Utf8JsonReader reader, string? key)
    {
        List<YamlValue> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(Read(ref reader, key, default));
        }

        return [.. items];
    }

    private OrderedDictionary<string, YamlValue> ReadMap(ref Utf8JsonReader reader)
    {
        OrderedDictionary<string, YamlValue> map = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            (string key, Place keyPlace) = (reader.GetString()!, At(reader.TokenStartIndex));
            reader.Read();
            YamlValue.AddEntry(map, Read(ref reader, key, keyPlace));
        }

        return map;
    }

    // Offsets only grow, so the text is scanned for line ends once.
    private Place At(long offset)
    {
        for (; scanned < offset; scanned++)
        {
            if (bytes[scanned] == '\n')
            {
                (line, lineStart) = (line + 1, scanned + 1);
            }
        }

        return new Place(source, line, (int)offset - lineStart + 1);
    }

    [GeneratedRegex(""" "(?>[^"\\\n]+|\\.)*" | (NaN|-?Infinity) """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex TextOrNonFinite();
}
