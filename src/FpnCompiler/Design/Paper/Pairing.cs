using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Paper;

/// <summary>
/// Pairs data qubits that lie together in most checks. Such a pair's hook error trips the fewest detectors, so it stays
/// an edge of the matching graph.
/// </summary>
internal sealed class Pairing(CssCode code, int nextFlag)
{
    private readonly ILookup<int, int> checksAt = Supports.ByQubit(code.Checks.Select(check => check.Qubits));

    /// <summary>A check's shared flags and new ones on its other qubits, in the order in which to open them.</summary>
    public List<PairFlag> Flags(IEnumerable<int> qubits, List<PairFlag> shared)
    {
        int[] all = [.. qubits.Except(shared.SelectMany(flag => flag.Qubits))];
        int[][] common =
            [.. all.Select(a => all.Select(b => a == b ? 0 : checksAt[a].Count(checksAt[b].Contains)).ToArray())];
        List<int> free = [.. Enumerable.Range(0, all.Length)];
        List<PairFlag> flags = [.. shared];
        while (free.Count >= 2)
        {
            // The qubit with the fewest best partners goes first, which pairs the whole of a polygon along its sides.
            int best = free.Max(a => free.Max(b => common[a][b]));
            int first = free.MinBy(
                a => free.Count(b => common[a][b] == best) is > 0 and int partners ? partners : int.MaxValue);
            free.Remove(first);
            int second = free.MaxBy(b => common[first][b]);
            free.Remove(second);
            flags.Add(new PairFlag(nextFlag++, Math.Min(all[first], all[second]), Math.Max(all[first], all[second])));
        }

        return Scattered(flags);
    }

    /// <summary>
    /// An order in which to open flags. A fault on the root spreads to all the flags still closed, so each next flag is
    /// the one that leaves that error tripping the most checks, which makes it least like a piece of a light logical
    /// operator.
    /// </summary>
    private List<PairFlag> Scattered(List<PairFlag> flags)
    {
        List<PairFlag> order = [.. flags.Take(1)], left = [.. flags.Skip(1)];
        int ChecksTripped(PairFlag next) =>
            Supports.Flipped(checksAt, order.Append(next).SelectMany(flag => flag.Qubits)).Length;
        while (left.Count > 0)
        {
            order.Add(left.MaxBy(ChecksTripped));
            left.Remove(order[^1]);
        }

        return order;
    }
}
