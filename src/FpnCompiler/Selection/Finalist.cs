using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Files;

namespace FpnCompiler.Selection;

/// <summary>An entry in the race: compiled, with its distance searched.</summary>
internal sealed class Finalist
{
    public Finalist(Entry entry, Judge judge)
    {
        Entry = entry;
        Name = entry.Name(judge.Options.Target);
        using Progress? stage = Progress.Begin($"searching the distance of {Name}");
        Compilation = new Compilation(judge.Options, judge.Rounds, entry.Design);
        int Lightest(Basis basis) =>
            Math.Min(Compilation.Distance(basis).Bounds.Upper ?? int.MaxValue, judge.CodeDistanceIn(basis));
        Distance = (Lightest(Basis.X), Lightest(Basis.Z));
    }

    public Entry Entry { get; }

    public string Name { get; }

    public Compilation Compilation { get; }

    public int Qubits => Compilation.Report.Qubits;

    /// <summary>The lightest logical error known in each memory.</summary>
    public (int X, int Z) Distance { get; }

    public int BothDistances => Distance.X + Distance.Z;

    /// <summary>Its shots in the race so far.</summary>
    public MemoryCounts Counts { get; set; }

    /// <summary>Why it cannot win, or is held back; null if it runs on equal terms.</summary>
    public string? Note { get; set; }

    public CandidateReport Report() => new(Name, Qubits, Compilation.Report.RoundNs, Distance, Counts, Note);
}
