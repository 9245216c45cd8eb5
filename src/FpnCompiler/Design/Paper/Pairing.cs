using FpnCompiler.Codes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Paper;

/// <summary>
/// Pairs data qubits that lie together in most checks. Such a pair's hook error trips the fewest detectors, so it stays
/// an edge of the matching graph.
/// </summary>
internal sealed class Pairing(CssCode code)
{
    private readonly ILookup<int, int> checksAt = Supports.ByQubit(code.Checks.Select(check => check.Qubits));

    public List<(int A, int B)> Of(IEnumerable<int> qubits)
    {
        int[] all = [.. qubits];
        int[][] common =
            [.. all.Select(a => all.Select(b => a == b ? 0 : checksAt[a].Count(checksAt[b].Contains)).ToArray())];
        List<int> free = [.. Enumerable.Range(0, all.Length)];
        List<(int, int)> pairs = [];
        while (free.Count >= 2)
        {
            // The qubit with the fewest best partners goes first, which pairs the whole of a polygon along its sides.
            int best = free.Max(a => free.Max(b => common[a][b]));
            int first = free.MinBy(
                a => free.Count(b => common[a][b] == best) is > 0 and int partners ? partners : int.MaxValue);
            free.Remove(first);
            int second = free.MaxBy(b => common[first][b]);
            free.Remove(second);
            pairs.Add((Math.Min(all[first], all[second]), Math.Max(all[first], all[second])));
        }

        return pairs;
    }

    /// <summary>
    /// An order in which to open flags. A fault on the root spreads to all the flags still closed, so each next flag is
    /// the one that leaves that error tripping the most checks, which makes it least like a piece of a light logical
    /// operator.
    /// </summary>
    public List<(int Flag, (int A, int B) Pair)> Scattered(List<(int Flag, (int A, int B) Pair)> flags)
    {
        List<(int Flag, (int A, int B) Pair)> order = [.. flags.Take(1)], left = [.. flags.Skip(1)];
        while (left.Count > 0)
        {
            order.Add(left.MaxBy(flag => ChecksTripped(order.Append(flag).Select(f => f.Pair))));
            left.Remove(order[^1]);
        }

        return order;
    }

    private int ChecksTripped(IEnumerable<(int A, int B)> pairs) =>
        Supports.Flipped(checksAt, pairs.SelectMany(pair => new[] { pair.A, pair.B })).Length;
}
