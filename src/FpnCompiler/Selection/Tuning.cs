namespace FpnCompiler.Selection;

/// <summary>Chooses how a design uses the hardware.</summary>
internal static class Tuning
{
    /// <summary>The ways to run an entry that are worth sampling.</summary>
    public static IEnumerable<Entry> Variants(Entry entry)
    {
        yield return entry;
        Target target = entry.Design.Target;
        if (target.HasReset)
        {
            yield return entry.RunOn(target with { HasReset = false }, "no reset");
        }
    }
}
