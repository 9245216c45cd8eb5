using System.Text;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Decoding;
using FpnCompiler.Files;
using FpnCompiler.Verification;

namespace FpnCompiler.Emit;

/// <summary>Writes a compilation's files.</summary>
internal static class OutputFolder
{
    // The models for outside decoders are unrolled, at about 60 bytes a fault.
    private const long MostFaultsToExport = 4_000_000;

    private const string PassesName = "passes.txt";
    private const string PageName = "report.html";
    private const int PageHeadLines = 20;

    // A file whose content is null is not written, and an earlier one of its name goes: it would describe another
    // circuit.
    private static readonly (string Name, Func<Compilation, Content?> Content)[] Entries =
    [
        .. Enum.GetValues<Basis>().SelectMany(basis =>
            EntriesOf(MemoryNames.Of(basis), compilation => compilation.Experiments[(int)basis])),
        .. Enum.GetValues<Basis>().SelectMany(basis =>
            EntriesOf(MeasurementNames.Of(basis), compilation => compilation.Measurement?.Noisy[(int)basis])),
        ("network.json", compilation => Text(compilation.NetworkText)),
        ("report.json", compilation => Text(ReportJson.Of(compilation))),
        ("network.device.json", compilation => WholeChipJson.Of(compilation) is { } text ? Text(text) : null),
        (PassesName, compilation => writer => writer.Write(compilation.Design.PassesText())),
    ];

    private delegate void Content(TextWriter writer);

    /// <summary>Checks the circuits, and writes the folder.</summary>
    /// <exception cref="InvalidOperationException">A check failed. Nothing was written.</exception>
    public static void Write(Compilation compilation, string folder, bool dumpPasses)
    {
        if (Failures(compilation) is { } failures)
        {
            throw new InvalidOperationException(
                $"The compiled circuit failed its verification, so nothing was written.\n{failures}");
        }

        WriteChecked(compilation, folder, dumpPasses);
    }

    /// <summary>The structural checks that fail, one a line; null if none does.</summary>
    public static string? Failures(Compilation compilation)
    {
        using Progress? stage = Progress.Begin("checking the circuits");
        VerificationReport report = compilation.CheckStructure();
        return report.Passed ? null
            : string.Join('\n', report.Checks.Where(check => check.Outcome == CheckOutcome.Failed));
    }

    /// <summary>
    /// Writes the folder of a compilation without <see cref="Failures"/>; see <see cref="FolderUpdate"/>.
    /// </summary>
    public static void WriteChecked(Compilation compilation, string folder, bool dumpPasses, Action? beforeStep = null)
    {
        Content?[] contents = Contents(compilation);
        using Progress? stage = Progress.Begin("writing the folder");
        using var update = new FolderUpdate(folder);
        List<(Stream Stream, Content Write)> files = [];
        foreach ((string name, Content? content) in Entries.Select(entry => entry.Name).Zip(contents))
        {
            if (content is null || (name == PassesName && !dumpPasses))
            {
                update.Remove(name);
            }
            else
            {
                files.Add((update.Add(name), content));
            }
        }

        if (IsReportPage(Path.Combine(folder, PageName)))
        {
            update.Remove(PageName);
        }

        Parallel.ForEach(files, file =>
        {
            using var writer = new StreamWriter(file.Stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
            file.Write(writer);
        });
        update.Commit(beforeStep);
    }

    /// <summary>
    /// Refuses, before the work of compiling, a folder where an input of the command has an output's name.
    /// </summary>
    public static void RefuseInputsIn(string folder) =>
        Array.ForEach(Entries, entry => InputGuard.Writing(Path.Combine(folder, entry.Name)));

    private static (string, Func<Compilation, Content?>)[] EntriesOf(
        string stem, Func<Compilation, NoisyExperiment?> find)
    {
        (string, Func<Compilation, Content?>) Entry(string extension, Func<NoisyExperiment, Content?> content) =>
            (stem + extension, compilation => find(compilation) is { } noisy ? content(noisy) : null);
        return
        [
            Entry(".stim", noisy => noisy.Circuit.WriteTo),
            Entry(".dem", noisy => noisy.Dem.WriteTo),
            Entry(".qasm", noisy => noisy.Experiment.WriteQasm),
            Entry(".detectors.json", noisy => noisy.Experiment.DetectorMap.WriteTo),
            Entry(".flows.json", noisy => Text(noisy.Experiment.FlowsText)),
            Entry(".decomposed.dem", noisy => Export(noisy.Dem, DemExports.Decomposed)),
            Entry(".chromobius.dem", noisy => Export(noisy.Dem, DemExports.ForChromobius)),
        ];
    }

    // The long searches end before the folder is touched.
    private static Content?[] Contents(Compilation compilation)
    {
        Parallel.ForEach(compilation.Experiments, noisy =>
        {
            string kind = noisy.Experiment is MemoryExperiment ? "memory" : "measurement";
            using Progress? search = Progress.Begin($"{kind} {noisy.Experiment.Basis}");
            _ = noisy.Distance;
        });

        using Progress? stage = Progress.Begin("preparing the files");
        var contents = new Content?[Entries.Length];
        Parallel.For(0, Entries.Length, i => contents[i] = Entries[i].Content(compilation));
        return contents;
    }

    private static Content Text(string text) => writer => writer.Write(text);

    private static Content? Export(DetectorErrorModel dem, Func<DetectorErrorModel, bool, DetectorErrorModel?> convert)
    {
        // The coordinates are our own, and the verifier has checked them.
        const bool TrustCoordinates = true;
        return dem.FaultCount <= MostFaultsToExport && convert(dem, TrustCoordinates) is { } exported
            ? exported.WriteTo
            : null;
    }

    // A page that `fpnc report` wrote shows the earlier circuits. Any other is the user's own.
    private static bool IsReportPage(string path) => new FileInfo(RealPath.Of(path)) is { Exists: true, Length: > 0 }
        && File.ReadLines(path).Take(PageHeadLines)
            .Any(line => line.Contains(": fpnc report</title>", StringComparison.Ordinal));
}
