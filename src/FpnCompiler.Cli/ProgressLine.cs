using System.Diagnostics;
using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary>
/// Progress on standard error: one line that rewrites itself on a terminal, and a plain line now and then elsewhere.
/// </summary>
internal sealed class ProgressLine(TextWriter error, int? terminalWidth)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock writing = new();
    private double nextPlainLine = 2;
    private int shown;
    private bool othersLineIsOpen;

    public static ProgressLine On(TextWriter error)
    {
        bool terminal = error == Console.Error && !Console.IsErrorRedirected
            && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new ProgressLine(error, terminal ? Width() : null);

        static int Width() => !Console.IsOutputRedirected && Console.WindowWidth is > 1 and int width ? width : 80;
    }

    public void Show(string text)
    {
        using Lock.Scope scope = writing.EnterScope();
        if (othersLineIsOpen)
        {
            return;
        }

        if (terminalWidth - 1 is int room)
        {
            // A line that wraps cannot be rewritten. The counts are at its end, so the middle of the name gives way.
            text = text.Length <= room ? text : $"{text[..(room / 4)]}…{text[^(room - (room / 4) - 1)..]}";
            error.Write($"\r{text.PadRight(shown)}");
            shown = text.Length;
        }
        else if (clock.Elapsed.TotalSeconds >= nextPlainLine)
        {
            // Ever rarer, so that a night's log stays short.
            nextPlainLine = clock.Elapsed.TotalSeconds + Math.Clamp(clock.Elapsed.TotalSeconds / 4, 5, 600);
            error.WriteLine(text);
        }
    }

    public void Note(string text) => WriteBeside(error, text + error.NewLine);

    public void Clear()
    {
        using Lock.Scope scope = writing.EnterScope();
        if (shown > 0)
        {
            error.Write($"\r{new string(' ', shown)}\r");
            shown = 0;
        }
    }

    /// <summary>
    /// Shows the caller's <see cref="Progress"/> and the time taken, until disposed. Null unless this is a terminal.
    /// </summary>
    public IDisposable? FollowStages() => terminalWidth is null ? null : new Ticker(this);

    /// <summary>A writer that takes the line away before it writes, since both go to one screen.</summary>
    public TextWriter MakingWayFor(TextWriter writer) => new Neighbour(this, writer) { NewLine = writer.NewLine };

    private void WriteBeside(TextWriter writer, string text)
    {
        using Lock.Scope scope = writing.EnterScope();
        Clear();
        writer.Write(text);
        othersLineIsOpen = text.Length == 0 ? othersLineIsOpen : !text.EndsWith('\n');
    }

    private sealed class Neighbour(ProgressLine line, TextWriter writer) : TextWriter
    {
        public override Encoding Encoding => writer.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void Write(string? value) => line.WriteBeside(writer, value ?? "");

        public override void Flush() => writer.Flush();
    }

    // It has a thread of its own, since the work keeps the thread pool busy.
    private sealed class Ticker : IDisposable
    {
        private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.25);

        private readonly Progress stages = Progress.Listen();
        private readonly ManualResetEventSlim stopped = new();
        private readonly ProgressLine line;
        private readonly Thread thread;

        public Ticker(ProgressLine line)
        {
            this.line = line;
            thread = new Thread(Tick) { IsBackground = true };
            thread.Start();
        }

        public void Dispose()
        {
            stopped.Set();
            thread.Join();
            stopped.Dispose();
            stages.Dispose();
            line.Clear();
        }

        private void Tick()
        {
            while (!stopped.Wait(Interval))
            {
                string stage = stages.ToString();
                line.Show($"{(int)line.clock.Elapsed.TotalSeconds} s  {(stage.Length > 0 ? stage : "working")}");
            }
        }
    }
}
