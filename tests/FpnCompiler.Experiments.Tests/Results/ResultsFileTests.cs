using System.Text;
using FpnCompiler.Experiments.Results;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Tests.Results;

public sealed class ResultsFileTests : IDisposable
{
    // As sinter lays a file out: padded numbers, and two rows of one task.
    private const string Sinter = """"
             shots,    errors,  discards, seconds,decoder,strong_id,json_metadata,custom_counts
              1000,        20,       100,    1.50,pymatching,aa,"{""d"":3,""p"":0.01}",
               500,         8,         0,   0.250,pymatching,aa,"{""d"":3,""p"":0.01}","{""detection_events"":7}"
               800,         0,         0,    12.5,pymatching,bb,null,

        """";

    private readonly ScratchFolder folder = new();

    private string Csv => folder["results.csv"];

    public static TheoryData<string, byte[]> SavedForms => new()
    {
        { "as written", Encoding.UTF8.GetBytes(Sinter) },
        { "no last line break", Encoding.UTF8.GetBytes(Sinter.TrimEnd()) },
        { "byte-order mark and CRLF", Encoding.UTF8.GetBytes("\uFEFF" + Sinter.Replace("\n", "\r\n")) },
        {
            "capitals and spaces",
            Encoding.UTF8.GetBytes(Sinter.Replace("strong_id", "Strong_ID ").Replace("g,aa", "g , aa"))
        },
        { "UTF-16", Encoding.Unicode.GetBytes("\uFEFF" + Sinter) },
        { "title and empty rows", Encoding.UTF8.GetBytes("Run 4\n" + Sinter.Replace("\n", "\n,,,\n")) },
        { "pasted with a comment", Encoding.UTF8.GetBytes($"```csv\n{Sinter}#NUMA node 1\n```\n") },
        { "two files joined", Encoding.UTF8.GetBytes(Sinter.Replace("       800", CsvLayout.Header + "\n800")) },
        {
            "other columns, semicolons, decimal commas", Encoding.UTF8.GetBytes(""""
            note;errors;shots;discards;seconds;strong_id;decoder;json_metadata
            hi;28;1500;100;1,75;aa;pymatching;"{""p"": 1e-2, ""d"": 3}"
            ;0;800;0;12,5;bb;pymatching;null
            """")
        },
    };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(SavedForms))]
    public void RowsOfOneTaskAddUp(string form, byte[] bytes)
    {
        File.WriteAllBytes(Csv, bytes);
        IReadOnlyList<TaskResult> results = ResultsFile.Read([Csv], warning => Assert.Fail($"{form}: {warning}"));
        Assert.Equal(
            [(1500L, 28L, 100L, 1.75), (800, 0, 0, 12.5)], results.Select(task => (task.Shots, task.Errors, task.Discards, task.Seconds)));
        Assert.Equal(0.02, results[0].BlockRate.Value);
        Assert.Equal(0.01, results[0].Number("p"));
    }

    [Theory]
    [InlineData("5,4,2,0,d,cc,null,", "more than shots")]
    [InlineData("5,-1,0,0,d,cc,null,", "errors must be a whole number")]
    [InlineData("1.23E+07,1,0,0,d,cc,null,", "shots must be a whole number")]
    [InlineData("#VALUE!,1,0,0,d,cc,null,", "shots must be a whole number")]
    [InlineData("5.000,1,0,0,d,cc,null,", "shots must be a whole number")]
    [InlineData("5,1,0,nan,d,cc,null,", "seconds must be")]
    [InlineData("5,1,0,0,d,cc,{,", "not valid JSON")]
    [InlineData("5,1,0,0,d,cc,null,[]", "custom_counts")]
    [InlineData("5,1,0,0,other,bb,null,", "another decoder or json_metadata")]
    [InlineData("5,1,0,0,pymatching,bb,{},", "another decoder or json_metadata")]
    public void ABadRowIsRefusedWithItsLine(string row, string cause)
    {
        var error = Assert.Throws<InputException>(() => ResultsFile.Read([folder.Write("bad.csv", Sinter + row + "\n")]));
        Assert.Equal(5, error.Place?.Line);
        Assert.Contains(cause, error.Cause);
        Assert.Equal(error.Message, Assert.Throws<InputException>(() => ResultsFile.Merge([folder["bad.csv"]], Csv)).Message);
    }

    [Fact]
    public void HugeCountsAndPythonsNumbersSurviveReadingAndMerging()
    {
        string zeros = new('0', 24);
        string row = $$""""
            2{{zeros}},50,1{{zeros}},1,d,cc,"{""a"":-Infinity,""b"":NaN,""c"":""NaN \"" Infinity"",""p"":0.1}","{""n"":1{{zeros}}}"

            """";
        string path = folder.Write("rare.csv", $"{CsvLayout.Header}\n{row}{row}");
        TaskResult[] tasks = [.. ResultsFile.Read([path]), .. ResultsFile.Merge([path], Csv), .. ResultsFile.Read([Csv])];
        Assert.Equal(3, tasks.Length);
        foreach (TaskResult task in tasks)
        {
            // The Poisson limits of 100 events are 81.36 and 121.63.
            Assert.Equal(100, task.BlockRate.Value * 2e24, 1e-9);
            Assert.Equal(121.63, task.BlockRate.High * 2e24, 0.01);
            Assert.Equal(("-Infinity", "NaN", "NaN \" Infinity"), (task.Text("a"), task.Text("b"), task.Text("c")));
            Assert.Contains(
                ">−23<", ErrorRatePlot.ToSvg(ErrorRatePlot.Curves([task], new PlotOptions()), new PlotOptions()));
        }
    }

    [Fact]
    public void AHeadersMissingColumnIsNamed()
    {
        string path = folder.Write("few.csv", "Run 4\nShots;Errors;Seconds;Decoder;Strong_ID;JSON_metadata\n");
        Assert.Matches(":2: .*lacks discards$", Assert.Throws<InputException>(() => ResultsFile.Read([path])).Message);
    }

    [Fact]
    public void RowsAreWrittenAsSinterWritesThem()
    {
        new ResultsStore(Csv)
            .Append(_ => [BatchCounts.RowOf(Toys.Result(1024, 3) with { Id = "ab", Seconds = 1.25, GaveUp = 2 }, "seed=7", 4096)]);
        Assert.Equal(
            """"
                 shots,    errors,  discards, seconds,decoder,strong_id,json_metadata,custom_counts
                  1024,         3,         0,   1.250,mwpm,ab,"{""fpnc"":""0.1.0"",""p"":0.1}","{""batches"":1,""first_shot"":4096,""gave_up"":2,""seed=7"":1024}"

            """",
            File.ReadAllText(Csv));
    }

    [Fact]
    public void AFileCutAtAnyByteLosesOnlyItsUnfinishedRow()
    {
        new ResultsStore(Csv).Append(_ => [Toys.Batch(0, 10, 1), Toys.Batch(10, 20, 2)]);
        string whole = File.ReadAllText(Csv);
        for (int length = 0; length <= whole.Length; length++)
        {
            // After a power cut the lost part may read as zeros.
            File.WriteAllText(Csv, whole[..length] + new string('\0', length % 2 * 5));
            long kept = length >= whole.Length - 1 ? 30 : length >= whole.LastIndexOf('\n', whole.Length - 2) ? 10 : 0;
            Assert.Equal(kept, ResultsFile.Read([Csv]).Sum(task => task.Shots));

            new ResultsStore(Csv).Append(_ => [Toys.Batch(0, 10, 1), Toys.Batch(10, 20, 2)]);
            Assert.Equal(whole, File.ReadAllText(Csv));
        }
    }

    [Fact]
    public void AFullDiskLeavesTheFileAsItWas()
    {
        int room = int.MaxValue;
        var store = new ResultsStore(Csv)
        {
            Write = (file, bytes) =>
            {
                file.Write(bytes, 0, Math.Min(room, bytes.Length));
                _ = bytes.Length <= room ? 0 : throw new IOException("No space left on device");
            },
        };
        store.Append(_ => [Toys.Batch(0, 10)]);
        string before = File.ReadAllText(Csv);
        room = 40;
        Assert.Contains("No space left", Assert.Throws<InputException>(() => store.Append(_ => [Toys.Batch(10, 5)])).Message);
        Assert.Equal(before, File.ReadAllText(Csv));

        room = int.MaxValue;
        store.Append(_ => [Toys.Batch(10, 5)]);
        Assert.Equal(15, Assert.Single(ResultsFile.Read([Csv])).Shots);
    }

    [Theory]
    [InlineData("a list of groceries")]
    [InlineData("a,b\n1,2\n")]
    [InlineData("shots,errors,discards,seconds,decoder,strong_id,json_metadata\n5,1,0,0,d,cc,null\n")]
    public void AFileThatCannotTakeRowsIsNotTouched(string text)
    {
        File.WriteAllText(Csv, text);
        Assert.Throws<InputException>(() => new ResultsStore(Csv).Append(_ => [Toys.Batch(0, 10)]));
        Assert.Equal(text, File.ReadAllText(Csv));
    }

    [Fact]
    public void AReplacedFileIsReadAfresh()
    {
        var store = new ResultsStore(Csv);
        store.Append(_ => [Toys.Batch(0, 10)]);
        File.WriteAllText(Csv, Sinter);
        store.Append(_ => [Toys.Batch(10, 5)]);
        Assert.Equal([1500, 800, 5], ResultsFile.Read([Csv]).Select(task => task.Shots));
    }

    [Fact]
    public void MergingTwiceCountsNothingTwice()
    {
        new ResultsStore(folder["a.csv"]).Append(_ => [Toys.Batch(10, 20, 2), Toys.Batch(0, 10, 1)]);
        new ResultsStore(folder["b.csv"]).Append(_ => [Toys.Batch(0, 10, 1), Toys.Batch(30, 5)]);
        string[] parts = [folder["a.csv"], folder["b.csv"], folder.Write("sinter.csv", Sinter)];
        Assert.Equal([35, 1500, 800], ResultsFile.Merge(parts, Csv).Select(task => task.Shots));
        string once = File.ReadAllText(Csv);
        ResultsFile.Merge([.. parts, Csv], Csv);
        Assert.Equal(once, File.ReadAllText(Csv));

        List<string> warnings = [];
        Assert.Equal(35, ResultsFile.Read(parts, warnings.Add)[0].Shots);
        Assert.Contains("1 rows repeat", Assert.Single(warnings));
    }

    [Fact]
    public void RowsThatSinterCombinedStillShowHowFarEachSeedWasUsed()
    {
        File.WriteAllText(Csv, CsvLayout.Header + "\n"
            + """"35,3,0,1,mwpm,ab,{},"{""batches"":3,""first_shot"":10,""seed=1"":30,""seed=2"":5}"""" + "\"\n");
        var store = new ResultsStore(Csv);
        store.Refresh();
        Assert.Equal((30, 5, 0),
            (store.Totals.Next("ab", "seed=1"), store.Totals.Next("ab", "seed=2"), store.Totals.Next("ab", "seed=3")));
    }

    [Fact]
    public void MutatedFilesAreReadAndPlottedOrRefused() => Toys.Fuzz(
        300,
        Sinter + CsvLayout.Standard.Format(Toys.Batch(10, 20, 2)),
        text =>
        {
            IReadOnlyList<TaskResult> results = ResultsFile.Read([folder.Write("fuzz.csv", text)]);
            Assert.All(results, task => Assert.InRange(task.Errors + task.Discards, 0, task.Shots));
            Assert.NotEmpty(ResultTable.Format(results));
            ErrorRatePlot.ToSvg(ErrorRatePlot.Curves(results, new PlotOptions()), new PlotOptions());
        });
}
