using FpnCompiler.Files;

namespace FpnCompiler.Cli.Tests;

public sealed class ProgressLineTests
{
    [Fact]
    public void ASilentStageIsShownOnATerminalAndTakenAway()
    {
        using var screen = new Screen();
        using (new ProgressLine(screen, terminalWidth: 80).FollowStages())
        {
            using Progress? stage = Progress.Begin("thinking");
            SpinWait.SpinUntil(() => screen.Last.EndsWith(" s  thinking", StringComparison.Ordinal));
        }

        Assert.Matches("^\r +\r$", screen.Last);
    }

    [Fact]
    public void OutputIsNeitherMixedWithTheLineNorOverwritten()
    {
        using var screen = new StringWriter { NewLine = "\n" };
        var line = new ProgressLine(screen, terminalWidth: 80);
        using TextWriter output = line.MakingWayFor(screen);
        line.Show("abc");
        output.Write("half");
        line.Show("lost");
        output.WriteLine(" a line");
        line.Show("def");
        Assert.Equal("\rabc\r   \rhalf a line\n\rdef", screen.ToString());
    }

    [Fact]
    public void NobodyListensWithoutATerminal()
    {
        using IDisposable? ticking = ProgressLine.On(TextWriter.Null).FollowStages();
        Assert.Null(Progress.Begin("thinking"));
    }

    private sealed class Screen : StringWriter
    {
        private volatile string last = "";

        public string Last => last;

        public override void Write(string? value) => last = value ?? "";
    }
}
