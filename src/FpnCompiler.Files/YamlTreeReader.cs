using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FpnCompiler.Files;

/// <summary>Builds a <see cref="YamlValue"/> from YamlDotNet's events.</summary>
internal sealed class YamlTreeReader(string text, string source)
{
    /// <summary>How many values all aliases together may stand for.</summary>
    private const int MaxAliasedValues = 1_000_000;

    /// <summary>A long text counts as one value for this many characters.</summary>
    private const int CharactersPerValue = 16;

    private readonly Parser parser = new(new StringReader(text));
    private readonly Dictionary<AnchorName, (YamlValue Value, long Size)> anchors = [];
    private long values;
    private long aliasedValues;

    public YamlValue ReadDocument()
    {
        try
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
            {
                throw new InputException(new Place(source, 1), "the file is empty");
            }

            YamlValue root = Read(null, default, 0);
            parser.Consume<DocumentEnd>();
            if (parser.TryConsume<DocumentStart>(out var second) && !Read(null, default, 0).IsNull)
            {
                throw new InputException(At(second.Start), "a second YAML document starts here, and only one is read");
            }

            return root;
        }
        catch (YamlException e)
        {
            Place place = At(e.Start);
            throw new InputException(place, $"not valid YAML: {BlankHint(place.Line)}{e.Message}");
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException or OverflowException or FormatException)
        {
            // YamlDotNet's scanner fails in these ways on some unclosed brackets, escapes and tags.
            throw new InputException(At(parser.Current?.End ?? Mark.Empty), "not valid YAML from here on: check brackets and quotes");
        }
    }

    private YamlValue Read(string? key, Place keyPlace, int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Resolve(alias).Under(key, keyPlace);
        }

        NodeEvent node = parser.Consume<NodeEvent>();
        Place place = At(node.Start);
        if (depth > YamlValue.MaxDepth)
        {
            throw new InputException(place, $"nested deeper than the limit of {YamlValue.MaxDepth} levels");
        }

        if (!node.Tag.IsEmpty)
        {
            throw new InputException(place, $"YAML tags such as {Spelling.Quote(node.Tag.Value)} are not read; write the plain value");
        }

        long before = values;
        values += 1 + (node is Scalar { Value.Length: int length } ? length / CharactersPerValue : 0);
        object? content = node switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => null,
            Scalar scalar => scalar.Value,
            SequenceStart => ReadList(key, depth),
            _ => ReadMap(depth),
        };
        var value = new YamlValue(place, content, key, keyPlace);
        if (!node.Anchor.IsEmpty)
        {
            anchors[node.Anchor] = (value, values - before);
        }

        return value;
    }

    private YamlValue Resolve(AnchorAlias alias)
    {
        if (!anchors.TryGetValue(alias.Value, out (YamlValue Value, long Size) anchor))
        {
            throw new InputException(At(alias.Start), $"the alias {Spelling.Quote(alias.Value.Value)} names no earlier value");
        }

        values += anchor.Size;
        aliasedValues += anchor.Size;
        return aliasedValues <= MaxAliasedValues
            ? anchor.Value
            : throw new InputException(At(alias.Start), $"aliases expand to more than the limit of {MaxAliasedValues} values");
    }

    private YamlValue[] ReadList(string? key, int depth)
    {
        List<YamlValue> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(key, default, depth + 1));
        }

        return [.. items];
    }

    private OrderedDictionary<string, YamlValue> ReadMap(int depth)
    {
        OrderedDictionary<string, YamlValue> map = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            YamlValue key = Read(null, default, depth + 1);
            YamlValue.AddEntry(map, Read(key.AsString(), key.Place, depth + 1));
        }

        return map;
    }

    // Blanks that look like spaces. The parser may notice one a line early or late.
    private string BlankHint(int line)
    {
        string[] near = [.. text.Split('\n').Skip(Math.Max(0, line - 2)).Take(3)];
        return near.Any(one => one.TrimStart(' ').StartsWith('\t')) ? "Indent with spaces, not tabs. "
            : near.Any(one => one.Contains('\u00A0')) ? "There is a no-break space here; type a plain one. "
            : "";
    }

    private Place At(Mark mark) => new(source, (int)mark.Line, (int)mark.Column);
}
