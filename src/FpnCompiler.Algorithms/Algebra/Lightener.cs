namespace FpnCompiler.Algorithms.Algebra;

/// <summary>Makes operators lighter by multiplying them with checks, down to a local minimum.</summary>
internal sealed class Lightener(SparseMatrix checks)
{
    private readonly bool[] present = new bool[checks.ColumnCount];
    private readonly bool[] queued = new bool[checks.RowCount];
    private readonly Queue<int> queue = new();
    private readonly List<int> touched = [];

    /// <summary>An operator that differs from the given one by checks, and is no heavier.</summary>
    public ImmutableArray<int> Lighten(IEnumerable<int> support)
    {
        touched.Clear();
        foreach (int qubit in support)
        {
            Flip(qubit);
        }

        // A move that keeps the weight is taken if it slides the operator towards low qubit numbers, which lets bends
        // meet and cancel. The allowance keeps the cost of that in proportion.
        long slides = 200L * touched.Count;
        while (queue.TryDequeue(out int check))
        {
            queued[check] = false;
            (int growth, long drift) = (0, 0);
            foreach (int qubit in checks[check])
            {
                growth += present[qubit] ? -1 : 1;
                drift += present[qubit] ? -qubit : qubit;
            }

            if (growth < 0 || (growth == 0 && drift < 0 && slides-- > 0))
            {
                foreach (int qubit in checks[check])
                {
                    Flip(qubit);
                }
            }
        }

        ImmutableArray<int> light = [.. touched.Where(qubit => present[qubit]).Distinct().Order()];
        touched.ForEach(qubit => present[qubit] = false);
        return light;
    }

    private void Flip(int qubit)
    {
        present[qubit] ^= true;
        if (!present[qubit])
        {
            return;
        }

        touched.Add(qubit);
        foreach (int check in checks.Transposed[qubit])
        {
            if (!queued[check])
            {
                queued[check] = true;
                queue.Enqueue(check);
            }
        }
    }
}
