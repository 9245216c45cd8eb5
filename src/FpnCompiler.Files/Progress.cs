namespace FpnCompiler.Files;

/// <summary>
/// A stage of long work, for whoever listens. Stages nest, also into parallel loops, and the listener reads them when
/// it likes, so the work never waits for a terminal. Without a listener there is no stage, and <c>?.</c> skips the
/// formatting:
/// <code>
/// using Progress? stage = Progress.Begin("choosing flags");
/// stage?.Say($"check {done} of {total}");
/// </code>
/// </summary>
internal sealed class Progress : IDisposable
{
    private static readonly AsyncLocal<Progress?> Innermost = new();

    private readonly Progress? parent;
    private readonly string? name;
    private ImmutableList<Progress> running = [];
    private volatile string? detail;

    private Progress(string? name)
    {
        this.name = name;
        parent = Innermost.Value;
        Innermost.Value = this;
        if (parent is not null)
        {
            ImmutableInterlocked.Update(ref parent.running, stages => stages.Add(this));
        }
    }

    /// <summary>The innermost stage of the calling code, or null if nobody listens.</summary>
    public static Progress? Current => Innermost.Value;

    /// <summary>Collects the stages that the calling code begins, until the result is disposed.</summary>
    public static Progress Listen() => new(null);

    /// <summary>Begins a stage that lasts until it is disposed; null if nobody listens.</summary>
    public static Progress? Begin(string name) => Current is null ? null : new Progress(name);

    /// <summary>Says how far the stage has come, in place of what it said before. Any thread may call it.</summary>
    public void Say(string text) => detail = text;

    /// <summary>This stage and those inside it, outermost first. Of parallel stages, the oldest is shown.</summary>
    public override string ToString() =>
        string.Join(": ", new[] { name, detail, running.FirstOrDefault()?.ToString() }
            .Where(part => part is { Length: > 0 }));

    /// <summary>Ends the stage.</summary>
    public void Dispose()
    {
        Innermost.Value = parent;
        if (parent is not null)
        {
            ImmutableInterlocked.Update(ref parent.running, stages => stages.Remove(this));
        }
    }
}
