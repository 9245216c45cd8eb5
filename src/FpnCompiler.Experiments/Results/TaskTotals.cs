using System.Text.Json;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Results;

/// <summary>Each task's totals, and which shots they are made of. No batch is counted twice.</summary>
internal sealed class TaskTotals
{
    private readonly OrderedDictionary<string, Entry> entries = [];

    /// <summary>The totals, in order of first appearance.</summary>
    public IEnumerable<TaskResult> All => entries.Values.Select(entry => entry.Total);

    /// <summary>The rows left out because their shots had been counted.</summary>
    public int Repeats { get; private set; }

    public TaskResult? Total(string id) => entries.GetValueOrDefault(id)?.Total;

    /// <summary>The position of the first shot of a stream beyond all that were counted.</summary>
    public long Next(string id, string stream) =>
        entries.GetValueOrDefault(id)?.Streams.GetValueOrDefault(stream)?.Next ?? 0;

    /// <summary>The shots and errors of the streams that pass a test.</summary>
    public (long Shots, long Errors) Sum(string id, Func<string, bool> test)
    {
        StreamUse[] uses =
            [.. entries.GetValueOrDefault(id)?.Streams.Where(use => test(use.Key)).Select(use => use.Value) ?? []];
        return (uses.Sum(use => use.Shots), uses.Sum(use => use.Errors));
    }

    /// <summary>Counts a row, unless it repeats shots that are counted already.</summary>
    /// <exception cref="InputException">It disagrees with an earlier row of its task.</exception>
    public bool Add(Row row, Place place)
    {
        TaskResult counts = row.Counts;
        if (!entries.TryGetValue(counts.Id, out Entry? entry))
        {
            var empty = new TaskResult { Id = counts.Id, Decoder = counts.Decoder, Metadata = counts.Metadata };
            entry = new Entry { Total = empty };
            entries.Add(counts.Id, entry);
        }

        if (entry.Total.Decoder != counts.Decoder || !Same(entry.Total.Metadata, counts.Metadata))
        {
            string id = counts.Id.Length == 0 ? "an empty strong_id too," : "this strong_id";
            throw new InputException(place, $"an earlier row has {id} with another decoder or json_metadata");
        }

        if (!row.Batches.IsEmpty && entry.Total.ExactShots + counts.Shots > TaskResult.MostShots)
        {
            throw new InputException(place, "the task's shots pass the limit of 10^18");
        }

        // Rows that sinter combined are taken to start each stream at 0, as the rows it was given did.
        if (row.Batches.Any(
            batch => entry.Streams.GetValueOrDefault(batch.Stream)?.Overlaps(batch.First ?? 0, batch.Shots) == true))
        {
            Repeats++;
            return false;
        }

        entry.Total = entry.Total.Plus(counts);
        foreach (Batch batch in row.Batches)
        {
            entry.Streams.TryAdd(batch.Stream, new StreamUse());
            entry.Streams[batch.Stream].Add(
                batch, (long)((Int128)counts.Errors * batch.Shots / Math.Max(1, counts.Shots)));
        }

        return true;
    }

    private static bool Same(JsonElement a, JsonElement b)
    {
        try
        {
            return a.GetRawText() == b.GetRawText() || JsonElement.DeepEquals(a, b);
        }
        catch (ArgumentOutOfRangeException)
        {
            // A number's exponent is beyond an int.
            return false;
        }
    }

    private sealed class Entry
    {
        public required TaskResult Total { get; set; }

        public Dictionary<string, StreamUse> Streams { get; } = [];
    }

    private sealed class StreamUse
    {
        // Batches nearly always follow one another, which keeps this to one range.
        private readonly List<(long Start, long End)> ranges = [];

        public long Next { get; private set; }

        public long Shots { get; private set; }

        public long Errors { get; private set; }

        public bool Overlaps(long start, long shots) =>
            start < Next && ranges.Exists(range => start < range.End && range.Start < start + shots);

        public void Add(Batch batch, long errors)
        {
            long start = batch.First ?? 0, end = start + batch.Shots;
            if (ranges.Count > 0 && ranges[^1].End == start)
            {
                ranges[^1] = (ranges[^1].Start, end);
            }
            else
            {
                ranges.Add((start, end));
            }

            Next = Math.Max(Next, end);
            Shots += batch.Shots;
            Errors += errors;
        }
    }
}
