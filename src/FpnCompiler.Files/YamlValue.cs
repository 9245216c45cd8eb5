using System.Globalization;
using System.Numerics;

namespace FpnCompiler.Files;

/// <summary>
/// A value in a YAML or JSON document, with its place. Every getter throws an <see cref="InputException"/> at that
/// place when the value is not what was asked for. Scalars stay text until a getter gives them a type, so <c>no</c> is
/// never a boolean.
/// </summary>
/// <param name="place">Where the value starts.</param>
/// <param name="content">Null, a string, an array of values or an ordered dictionary of them.</param>
/// <param name="key">The key this value stands under; for an item, its list's key.</param>
/// <param name="keyPlace">Where that key stands.</param>
internal sealed class YamlValue(Place place, object? content, string? key, Place keyPlace)
{
    /// <summary>How deeply lists and mappings may nest.</summary>
    internal const int MaxDepth = 64;

    public Place Place => place;

    /// <summary>Whether this is <c>null</c>, <c>~</c> or left empty.</summary>
    public bool IsNull => content is null;

    /// <summary>Whether this is text, a number or a boolean.</summary>
    public bool IsScalar => content is string;

    public bool IsList => content is YamlValue[];

    public bool IsMap => content is OrderedDictionary<string, YamlValue>;

    public IReadOnlyList<YamlValue> Items => content as YamlValue[] ?? throw Expected("a list");

    /// <summary>The entries of a mapping, in the order written.</summary>
    public IReadOnlyList<KeyValuePair<string, YamlValue>> Entries => Map;

    internal string? Key => key;

    private Place KeyPlace => keyPlace;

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
                throw new InputException(
                    value.KeyPlace, $"unknown key {Spelling.Quote(key)}; {Spelling.Hint(key, keys, "keys")}");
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
            AddEntry(map, value.Under(respell(key), value.KeyPlace));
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
            value = Numbers.TryFinite(text, out double real) && double.IsInteger(real) && Math.Abs(real) < 9e18
                ? (long)real
                : throw Expected("a whole number");
        }

        return InRange(value, min, max);
    }

    /// <summary>A finite number in a range.</summary>
    public double AsDouble(double min = double.MinValue, double max = double.MaxValue) =>
        Numbers.TryFinite(content as string, out double value) ? InRange(value, min, max) : throw Expected("a number");

    /// <summary><c>true</c> or <c>false</c>.</summary>
    public bool AsBool() => bool.TryParse(content as string, out bool value) ? value : throw Expected("true or false");

    /// <summary>An exception at this value's place, for the caller to throw.</summary>
    public InputException Error(string cause) => new(Place, cause);

    internal static void AddEntry(OrderedDictionary<string, YamlValue> map, YamlValue value)
    {
        if (!map.TryAdd(value.Key!, value))
        {
            int first = map[value.Key!].KeyPlace.Line;
            throw new InputException(
                value.KeyPlace, $"the key {Spelling.Quote(value.Key)} is given twice, first on line {first}");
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

    private T InRange<T>(T value, T min, T max)
        where T : INumber<T> =>
        value < min ? throw Expected(FormattableString.Invariant($"at least {min}"))
        : value > max ? throw Expected(FormattableString.Invariant($"at most {max}"))
        : value;

    private InputException Expected(string what)
    {
        string found =
            content is string text ? Spelling.Quote(text) : IsList ? "a list" : IsMap ? "a mapping" : "nothing";
        return Error($"expected {what}{(Key is null ? "" : $" for {Spelling.Quote(Key)}")}, but found {found}");
    }
}
