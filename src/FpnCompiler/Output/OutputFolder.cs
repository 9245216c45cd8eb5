using System.Text;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Decoding;
using FpnCompiler.Files;

namespace FpnCompiler.Output;

/// <summary>Writes a compilation's files.</summary>
internal static class OutputFolder
{
    // The models for outside decoders are unrolled, at about 60 bytes a fault.
    private const long MostFaultsToExport = 4_000_000;

    public static void Write(Compilation compilation, string folder, bool dumpPasses)
    {
        using var files = new OutputFiles();
        List<string> outdated = [];
        List<(Stream Stream, Action<TextWriter> Write)>[] jobs = [[], []];
        void Add(int thread, string name, Action<TextWriter>? write)
        {
            if (write is null)
            {
                outdated.Add(Path.Combine(folder, name));
            }
            else
            {
                jobs[thread].Add((files.Add(Path.Combine(folder, name)), write));
            }
        }

        Basis[] bases = Enum.GetValues<Basis>();
        var exports = new (DetectorErrorModel? Decomposed, DetectorErrorModel? Chromobius)[bases.Length];
        Parallel.ForEach(bases, basis =>
        {
            DetectorErrorModel dem = compilation.Dem(basis);
            exports[(int)basis] = dem.FaultCount <= MostFaultsToExport ? (DemExports.Decomposed(dem), DemExports.ForChromobius(dem)) : default;
            compilation.Distance(basis);
        });

        foreach (Basis basis in bases)
        {
            (int thread, string stem) = ((int)basis, basis == Basis.X ? "memory_x" : "memory_z");
            Add(thread, $"{stem}.stim", compilation.Memory(basis).WriteTo);
            Add(thread, $"{stem}.dem", compilation.Dem(basis).WriteTo);
            Add(thread, $"{stem}.qasm", compilation.Experiment(basis).WriteQasm);
            Add(thread, $"{stem}.detectors.json", writer => compilation.Experiment(basis).DetectorMap.WriteTo(writer));
            Add(thread, $"{stem}.decomposed.dem", exports[thread].Decomposed is { } decomposed ? decomposed.WriteTo : null);
            Add(thread, $"{stem}.chromobius.dem", exports[thread].Chromobius is { } coloured ? coloured.WriteTo : null);
        }

        Add(0, "network.json", writer => writer.Write(compilation.NetworkText));
        Add(1, "report.json", writer => writer.Write(ReportJson.Of(compilation)));
        Add(1, "passes.txt", dumpPasses ? writer => writer.Write(compilation.Design.PassesText()) : null);
        Parallel.ForEach(jobs, list =>
        {
            foreach ((Stream stream, Action<TextWriter> write) in list)
            {
                using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
                write(writer);
            }
        });
        files.Commit();

        // Left from an earlier compilation, these would describe another circuit.
        outdated.FindAll(File.Exists).ForEach(File.Delete);
    }
}
