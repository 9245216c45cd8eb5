using FpnCompiler.Codes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Placement;

/// <summary>A code's Tanner graph. Vertices below N are its qubits, and its checks follow.</summary>
internal sealed class CodeGraph
{
    public CodeGraph(CssCode code)
    {
        Code = code;
        ILookup<int, int> checksAt = Supports.ByQubit(code.Checks.Select(check => check.Qubits));
        ChecksAt = [.. Enumerable.Range(0, code.N).Select(qubit => checksAt[qubit].ToArray())];
        Neighbours =
        [
            .. ChecksAt.Select(checks => checks.Select(check => code.N + check).ToArray()),
            .. code.Checks.Select(check => check.Qubits.ToArray()),
        ];
    }

    public CssCode Code { get; }

    /// <summary>For each qubit, indices into the code's checks.</summary>
    public int[][] ChecksAt { get; }

    public int[][] Neighbours { get; }

    public int Count => Neighbours.Length;

    public ushort[] Hops(int from) => Distances.From(from, Count, vertex => Neighbours[vertex]);
}
