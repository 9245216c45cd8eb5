using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Results;

/// <summary>Reads the rows of one results file, piece by piece as it grows.</summary>
internal sealed class CsvRows(string path)
{
    // A title or a spreadsheet's "sep=" line may stand above the header.
    private const int LinesAboveHeader = 10;

    private (int Line, string Lacking)? nearHeader;

    /// <summary>The whole lines read so far.</summary>
    public int Lines { get; private set; }

    /// <summary>The latest header's layout; null before the first.</summary>
    public CsvLayout? Layout { get; private set; }

    /// <summary>Whether the last piece ended in a line that a crash cut short. That line gave no row.</summary>
    public bool Torn { get; private set; }

    /// <exception cref="InputException">A line, other than a torn last one, is not a row.</exception>
    public void Read(string text, Action<Row, Place> take)
    {
        Torn = false;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            string line = text[range];
            bool ended = range.End.Value < text.Length;
            var place = new Place(path, Lines + 1);
            if (!TableText.IsBlank(line) && RowOf(line, ended, place) is { } row)
            {
                take(row, place);
            }

            Lines += ended ? 1 : 0;
        }

        if (Layout is null && !string.IsNullOrWhiteSpace(text))
        {
            Torn = Lines == 0 && CsvLayout.Header.StartsWith(text, StringComparison.Ordinal) ? true : throw NoHeader();
        }
    }

    private Row? RowOf(string line, bool ended, Place place)
    {
        bool partOfHeader = !ended && line.Length < CsvLayout.Header.Length && CsvLayout.Header.StartsWith(line, StringComparison.Ordinal);
        if (!partOfHeader && CsvLayout.Of(line) is { } header)
        {
            // A second header is what `cat a.csv b.csv` leaves.
            Layout = header;
            return null;
        }

        if (Layout is null)
        {
            if (CsvLayout.ColumnsLacking(line) is { } lacking)
            {
                nearHeader = (place.Line, lacking);
            }

            return Lines < LinesAboveHeader ? null : throw NoHeader();
        }

        try
        {
            Row row = Layout.Parse(line);

            // A row of ours that was cut just before its last field still parses, but has lost its batch.
            bool ours = row.Counts.Text(MetadataKeys.Version) is not null;
            Torn = !ended && ours && row.Batches.IsEmpty;
            return Torn ? null : row;
        }
        catch (FormatException e)
        {
            Torn = ended ? throw new InputException(place, e.Message) : true;
            return null;
        }
    }

    private InputException NoHeader() => new(
        new Place(path, nearHeader?.Line ?? 1),
        "this is not sinter's CSV: the header must name shots, errors, discards, seconds, decoder, "
            + "strong_id and json_metadata" + (nearHeader is { } near ? $", once each, and lacks {near.Lacking}" : ""));
}
