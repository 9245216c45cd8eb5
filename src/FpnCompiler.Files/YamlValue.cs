using System.Globalization;

namespace FpnCompiler.Files;

/// <summary>
/// A value in a YAML or JSON document, with its place. Every getter throws an <see cref="InputException"/> at that
/// place when the value is not what was asked for. Scalars stay text until a getter gives them a type, so <c>no</c> is
/// never a boolean.
/// </summary>
internal sealed class YamlValue
{
    /// <summary>How deeply lists and mappings may nest.</summary>
    internal const int MaxDepth = 64;

    // Null, a string, a YamlValue[] or an OrderedDictionary<string, YamlValue>.
    private readonly object? content;
    private readonly Place keyPlace;

    internal YamlValue(Place place, object? content, string? key, Place keyPlace)
    {
        Place = place;
        this.content = content;
        Key = key;
        this.keyPlace = keyPlace;
    }

    /// <summary>Where the value starts.</summary>
    public Place Place { get; }

    /// <summary>Whether this is <c>null</c>, <c>~</c> or left empty.</summary>
    public bool IsNull => content is null;

    /// <summary>Whether this is text, a number or a boolean.</summary>
    public bool IsScalar => content is string;

    /// <summary>Whether this is a list.</summary>
    public bool IsList => content is YamlValue[];

    /// <summary>Whether this is a mapping.</summary>
    public bool IsMap => content is OrderedDictionary<string, YamlValue>;

    /// <summary>The items of a list.</summary>
    public IReadOnlyList<YamlValue> Items => content as YamlValue[] ?? throw Expected("a list");

    /// <summary>The entries of a mapping, in the order written.</summary>
    public IReadOnlyList<KeyValuePair<string, YamlValue>> Entries => Map;

    /// <summary>The key this value stands under; for an item, its list's key.</summary>
    internal string? Key { get; }

    private OrderedDictionary<string, YamlValue> Map =>
        content as OrderedDictionary<string, YamlValue> ?? throw Expected("a mapping of keys to values");

    /// <summary>The value of a key that must be there.</summary>
    public YamlValue this[string key] => Map.GetValueOrDefault(key) ?? throw Error($"the key '{key}' is missing");

    /// <summary>
    /// Reads one YAML document. Repeated keys, tags, deep nesting and aliases that expand hugely are refused.
    /// </summary>
    public static YamlValue Parse(string text, string source) =>
        new YamlTreeReader(Unfenced(text), source).ReadDocument();

    /// <summary>
    /// Reads one JSON document, many times faster than <see cref="Parse"/> would. Repeated keys are refused.
    /// </summary>
    public static YamlValue ParseJson(string text, string source) =>
        new JsonTreeReader(Unfenced(text), source).ReadDocument();

    /// <summary>The value of a key, or null if it is absent or null.</summary>
    public YamlValue? Optional(string key) => Map.GetValueOrDefault(key) is { IsNull: false } value ? value : null;

    /// <summary>Refuses any other key than these, suggesting the nearest. Returns this mapping.</summary>
    public YamlValue AllowKeys(params string[] keys)
    {
        foreach ((string key, YamlValue value) in Map)
        {
            if (!keys.Contains(key))
            {
                string hint = Spelling.Nearest(key, keys) is { } near
                    ? $"did you mean '{near}'?"
                    : $"the keys are {string.Join(", ", keys)}";
                throw new InputException(value.keyPlace, $"unknown key {Spelling.Quote(key)}; {hint}");
            }
        }

        return this;
    }

    /// <summary>This mapping with its keys respelled. Two that become one are refused.</summary>
    public YamlValue WithKeys(Func<string, string> respell)
    {
        OrderedDictionary<string, YamlValue> map = [];
        foreach ((string key, YamlValue value) in Map)
        {
            AddEntry(map, value.Under(respell(key), value.keyPlace));
        }

        return new YamlValue(Place, map, Key, keyPlace);
    }

    /// <summary>
    /// Refuses a <c>formatVersion</c> above <paramref name="newest"/>; an absent one is accepted. Returns this mapping.
    /// </summary>
    public YamlValue CheckFormatVersion(int newest = 1) =>
        Optional("formatVersion") is { } version && version.AsInt(1) > newest
        ? throw version.Error($"formatVersion {version.AsInt()} is newer than this fpnc reads ({newest}); update fpnc")
        : this;

    /// <summary>A scalar's text.</summary>
    public string AsString() => content as string ?? throw Expected("text");

    /// <summary>A whole number in a range.</summary>
    public int AsInt(int min = int.MinValue, int max = int.MaxValue) => (int)AsLong(min, max);

    /// <summary>A whole number in a range. <c>1e6</c>, <c>4.0</c> and <c>1_000</c> are whole numbers.</summary>
    public long AsLong(long min = long.MinValue, long max = long.MaxValue)
    {
        // An underscore only parts thousands: 4_5 is the name of a qubit on a grid, and not 45.
        string? text = content as string;
        if (text is not null && text.Contains('_')
            && text.TrimStart('+', '-').Split('_') is [{ Length: >= 1 and <= 3 }, .. var groups]
            && groups.All(group => group.Length == 3))
        {
            text = text.Replace("_", "");
        }

        if (!long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value))
        {
            value = TryNumber(text, out double real) && double.IsInteger(real) && Math.Abs(real) < 9e18
                ? (long)real
                : throw Expected("a whole number");
        }

        return value < min ? throw Expected(FormattableString.Invariant($"at least {min}"))
            : value > max ? throw Expected(FormattableString.Invariant($"at most {max}"))
            : value;
    }

    /// <summary>A finite number in a range.</summary>
    public double AsDouble(double min = double.MinValue, double max = double.MaxValue) =>
        !TryNumber(content as string, out double value) ? throw Expected("a number")
        : value < min ? throw Expected(FormattableString.Invariant($"at least {min}"))
        : value > max ? throw Expected(FormattableString.Invariant($"at most {max}"))
        : value;

    /// <summary><c>true</c> or <c>false</c>.</summary>
    public bool AsBool() => bool.TryParse(content as string, out bool value) ? value : throw Expected("true or false");

    /// <summary>An exception at this value's place, for the caller to throw.</summary>
    public InputException Error(string cause) => new(Place, cause);

    internal static void AddEntry(OrderedDictionary<string, YamlValue> map, YamlValue value)
    {
        if (!map.TryAdd(value.Key!, value))
        {
            throw new InputException(
                value.keyPlace, $"the key {Spelling.Quote(value.Key)} is given twice, first on line {map[value.Key!].keyPlace.Line}");
        }
    }

    internal YamlValue Under(string? key, Place place) => new(Place, content, key, place);

    /// <summary>Text that is pasted from Markdown keeps its fences. They become empty lines, so places stay.</summary>
    internal static string Unfenced(string text)
    {
        ReadOnlySpan<char> trimmed = text.AsSpan().TrimEnd();
        bool fenced = trimmed.StartsWith("```") && trimmed.EndsWith("\n```");
        return fenced ? trimmed[trimmed.IndexOf('\n')..^3].ToString() : text;
    }

    private static bool TryNumber(string? text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private InputException Expected(string what)
    {
        string found =
            content is string text ? Spelling.Quote(text) : IsList ? "a list" : IsMap ? "a mapping" : "nothing";
        return Error($"expected {what}{(Key is null ? "" : $" for {Spelling.Quote(Key)}")}, but found {found}");
    }
}
