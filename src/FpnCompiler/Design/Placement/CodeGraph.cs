using FpnCompiler.Codes;

namespace FpnCompiler.Design.Placement;

/// <summary>A code as a bipartite graph. Vertices below N are its qubits, and its checks follow.</summary>
internal sealed class CodeGraph
{
    public CodeGraph(CssCode code)
    {
        Code = code;
        ILookup<int, int> checksAt =
            code.Checks.Index().SelectMany(c => c.Item.Qubits.Select(q => (q, c.Index))).ToLookup(e => e.q, e => e.Index);
        ChecksAt = [.. Enumerable.Range(0, code.N).Select(qubit => checksAt[qubit].ToArray())];
        Neighbours = [.. ChecksAt.Select(checks => checks.Select(c => code.N + c).ToArray()), .. code.Checks.Select(c => c.Qubits.ToArray())];
    }

    public CssCode Code { get; }

    /// <summary>For each qubit, indices into the code's checks.</summary>
    public int[][] ChecksAt { get; }

    public int[][] Neighbours { get; }

    public int Count => Neighbours.Length;

    public ushort[] Hops(int from) => Distances.From(from, Count, vertex => Neighbours[vertex]);
}
