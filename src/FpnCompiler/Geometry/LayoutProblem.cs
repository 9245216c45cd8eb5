using FpnCompiler.Codes;
using FpnCompiler.Layers;

namespace FpnCompiler.Geometry;

/// <summary>A chip whose qubits need positions. They are numbered from 0 without gaps.</summary>
internal sealed class LayoutProblem
{
    /// <param name="count">The number of qubits.</param>
    /// <param name="couplers">Each pair once.</param>
    /// <param name="data">The qubit that holds each qubit of the code, if the chip has a code.</param>
    /// <param name="checks">The code's checks.</param>
    public LayoutProblem(int count, (int A, int B)[] couplers, int[] data, ImmutableArray<Check> checks)
    {
        (Count, Couplers, Data, Checks) = (count, couplers, data, checks);
        var incidence = new Incidence(couplers, count);
        Neighbours = new int[count][];
        for (int qubit = 0; qubit < count; qubit++)
        {
            Neighbours[qubit] = new int[incidence[qubit].Length];
            for (int i = 0; i < Neighbours[qubit].Length; i++)
            {
                Neighbours[qubit][i] = incidence[qubit][i].Other;
            }
        }
    }

    public int Count { get; }

    public (int A, int B)[] Couplers { get; }

    public int[] Data { get; }

    public ImmutableArray<Check> Checks { get; }

    public int[][] Neighbours { get; }

    /// <summary>
    /// The qubits in the order of a breadth-first search, and the couplers on the way to each; -1 if it is not reached.
    /// </summary>
    public (List<int> Order, int[] Hops) Search(IEnumerable<int> starts)
    {
        int[] hops = new int[Count];
        Array.Fill(hops, -1);
        List<int> order = [.. starts];
        order.ForEach(start => hops[start] = 0);
        for (int i = 0; i < order.Count; i++)
        {
            foreach (int next in Neighbours[order[i]])
            {
                if (hops[next] < 0)
                {
                    hops[next] = hops[order[i]] + 1;
                    order.Add(next);
                }
            }
        }

        return (order, hops);
    }
}
