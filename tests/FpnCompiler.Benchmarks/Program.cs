using System.CommandLine;
using System.ComponentModel;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FpnCompiler.Benchmarks;
using FpnCompiler.Testing;

var fpnc = new Option<string>("--fpnc") { Description = "The executable to time.", DefaultValueFactory = _ => "fpnc" };
var seconds = new Option<double>("--seconds") { Description = "About how long a peer runs for each row.", DefaultValueFactory = _ => 12 };
var strategy = new Option<string>("--strategy") { Description = "How codes are compiled.", DefaultValueFactory = _ => "fast" };
var filter = new Option<string>("--filter") { Description = "Which kernels, as in *Frames*.", DefaultValueFactory = _ => "*" };

var peers = new Command("peers", "Time fpnc beside stim and pymatching from PATH.") { fpnc, seconds, strategy };
peers.SetAction(
    parsed => InScratch(folder => new Peers(parsed.GetValue(fpnc)!, parsed.GetValue(seconds), folder).Run(parsed.GetValue(strategy)!)));

var scale = new Command("scale", "Time compile as the code and the rounds grow tenfold.") { fpnc, strategy };
scale.SetAction(parsed => InScratch(folder => Scale.Run(parsed.GetValue(fpnc)!, parsed.GetValue(strategy)!, folder)));

var codes = new Argument<string[]>("CODE");
var lengths = new Command("lengths", "Measure the couplers of `fast`, beside random placements.") { codes };
lengths.SetAction(parsed => Lengths.Print(parsed.GetRequiredValue(codes)));

// In process, because a separate runner would build the whole solution again.
var kernels = new Command("kernels", "Time the inner loops with BenchmarkDotNet.") { filter };
kernels.SetAction(parsed =>
{
    IConfig config = DefaultConfig.Instance
        .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
        .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
    var summaries = BenchmarkSwitcher.FromTypes([typeof(Kernels)]).Run(["--filter", parsed.GetValue(filter)!], config);
    return summaries.All(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success)) ? 0 : 1;
});

return new RootCommand("Benchmarks. Run them on an idle machine.") { peers, scale, lengths, kernels }.Parse(args)
    .Invoke();

static int InScratch(Action<ScratchFolder> benchmark)
{
    using var folder = new ScratchFolder();
    try
    {
        benchmark(folder);
        return 0;
    }
    catch (Exception e) when (e is Win32Exception or InvalidOperationException)
    {
        Console.Error.WriteLine($"error: {e.Message}");
        return 1;
    }
}
