using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace FpnCompiler.Experiments.Results;

/// <summary>sinter's CSV, one line at a time, in the column order that a file's header gives.</summary>
internal sealed partial class CsvLayout(string[] columns, char separator)
{
    public const string Header = "     shots,    errors,  discards, seconds,decoder,strong_id,json_metadata,custom_counts";

    private const string CustomCounts = "custom_counts";
    private const string Separators = ",;\t|";

    private static readonly string[] Required = ["shots", "errors", "discards", "seconds", "decoder", "strong_id", "json_metadata"];

    public static CsvLayout Standard { get; } = Of(Header)!;

    /// <summary>Why rows of ours cannot be added under this header, or null.</summary>
    public string? WhyNotAppendable => separator != ',' ? "its columns are not separated by commas"
        : !columns.Contains(CustomCounts) ? "it has no custom_counts column"
        : null;

    /// <summary>The layout that a header line gives, or null if the line is not sinter's header.</summary>
    public static CsvLayout? Of(string line) => line.Contains("strong_id", StringComparison.OrdinalIgnoreCase)
        ? Readings(line).FirstOrDefault(layout => !layout.Lacking.Any())
        : null;

    /// <summary>The columns that a line lacks to be the header, or null if it has none of them.</summary>
    public static string? ColumnsLacking(string line) =>
        Readings(line).Select(layout => layout.Lacking.ToArray()).MinBy(names => names.Length) is { } fewest
            && fewest.Length < Required.Length
            ? string.Join(", ", fewest)
            : null;

    /// <exception cref="FormatException">The line is not a whole, consistent row.</exception>
    public Row Parse(string line)
    {
        List<string> fields = Split(line, separator) ?? throw new FormatException("a quoted field is not closed");
        var counts = new TaskResult
        {
            ExactShots = Whole("shots"),
            ExactErrors = Whole("errors"),
            ExactDiscards = Whole("discards"),
            Seconds = Real("seconds"),
            Decoder = Field("decoder").Trim(),
            Id = Field("strong_id").Trim(),
            Metadata = PythonJson.TryParse(Field("json_metadata"))
                ?? throw new FormatException("json_metadata is not valid JSON"),
        };
        if (counts.ExactErrors + counts.ExactDiscards > counts.ExactShots)
        {
            throw new FormatException("errors and discards add up to more than shots");
        }

        return BatchCounts.Read(counts, fields.ElementAtOrDefault(Array.IndexOf(columns, CustomCounts)) ?? "");

        string Field(string name) =>
            fields.ElementAtOrDefault(Array.IndexOf(columns, name)) ?? throw new FormatException($"the row ends before its {name}");

        // A spreadsheet may add ".0" or ".00". Three zeros could be a group of thousands, and an exponent has lost
        // digits.
        BigInteger Whole(string name) => WholeNumber().Match(Field(name)) is { Success: true } match
            ? BigInteger.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw Bad(name, "a whole number below 10^100, in plain digits");

        // A spreadsheet that separates with semicolons also writes decimal commas.
        double Real(string name) =>
            Wording.ParseNumber(Field(name).Replace(',', separator == ',' ? ',' : '.'))
                is >= 0 and < double.MaxValue and double value
                ? value
                : throw Bad(name, "a number that is not negative");

        FormatException Bad(string name, string kind) =>
            new($"{name} must be {kind}, not '{Wording.Printable(string.Concat(Field(name).Trim().Take(40)))}'");
    }

    /// <summary>A row's line, with its line break.</summary>
    public string Format(Row row) => string.Join(',', columns.Select(column => column switch
    {
        "shots" => FormattableString.Invariant($"{row.Counts.ExactShots,10}"),
        "errors" => FormattableString.Invariant($"{row.Counts.ExactErrors,10}"),
        "discards" => FormattableString.Invariant($"{row.Counts.ExactDiscards,10}"),
        "seconds" => FormattableString.Invariant($"{row.Counts.Seconds,8:0.000}"),
        "decoder" => Quoted(row.Counts.Decoder),
        "strong_id" => Quoted(row.Counts.Id),
        "json_metadata" => Quoted(JsonSerializer.Serialize(row.Counts.Metadata)),
        CustomCounts => Quoted(row.CustomCounts),
        _ => "",
    })) + "\n";

    private IEnumerable<string> Lacking => Required.Where(name => columns.Count(column => column == name) != 1);

    // The line as a header, under each separator.
    private static IEnumerable<CsvLayout> Readings(string line) => Separators.Select(separator =>
        new CsvLayout([.. (Split(line, separator) ?? []).Select(name => name.Trim().ToLowerInvariant())], separator));

    [GeneratedRegex(@"^\s*\+?([0-9]{1,100})(\.0{0,2})?\s*$")]
    private static partial Regex WholeNumber();

    private static string Quoted(string field) =>
        field.AsSpan().ContainsAny(",\";") ? $"\"{field.Replace("\"", "\"\"")}\"" : field;

    // Null if a quote stays open. sinter's JSON is compact, so no field spans lines.
    private static List<string>? Split(string line, char separator)
    {
        List<string> fields = [];
        var field = new StringBuilder();
        bool quoted = false;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] == '"' && quoted && i + 1 < line.Length && line[i + 1] == '"')
            {
                field.Append(line[i++]);
            }
            else if (line[i] == '"')
            {
                quoted = !quoted;
            }
            else if (line[i] == separator && !quoted)
            {
                fields.Add(field.ToString());
                field.Clear();
            }
            else
            {
                field.Append(line[i]);
            }
        }

        fields.Add(field.ToString());
        return quoted ? null : fields;
    }
}
