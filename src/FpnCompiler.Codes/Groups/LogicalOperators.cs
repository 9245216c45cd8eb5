using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Groups;

/// <summary>A symplectic basis: X[i] anticommutes with Z[i] and with no other.</summary>
internal sealed record LogicalOperators(ImmutableArray<ImmutableArray<int>> X, ImmutableArray<ImmutableArray<int>> Z)
{
    public ImmutableArray<ImmutableArray<int>> this[Basis basis] => basis == Basis.X ? X : Z;

    /// <summary>The bare logical operators: those that commute with every check.</summary>
    public static LogicalOperators Of(CheckGroup group)
    {
        // With the Z gauge operators fixed as stabilizers, the logical X operators are bare; and the other way round.
        LogicalOperators fixedZ = Of(group.StabilizerMatrix(Basis.X), group.Matrix(Basis.Z));
        if (group.GaugeQubits == 0)
        {
            return fixedZ;
        }

        LogicalOperators fixedX = Of(group.Matrix(Basis.X), group.StabilizerMatrix(Basis.Z));
        return new LogicalOperators(fixedZ.X, fixedX.Z).With(Basis.X, fixedZ.X, group.StabilizerMatrix(Basis.Z))!;
    }

    /// <summary>
    /// Splits the qubits into pivots of the X checks, pivots of the Z checks, and k others. Each of those extends to a
    /// Z operator over the first set and an X operator over the second, so a pair meets on its own qubit alone.
    /// </summary>
    private static LogicalOperators Of(SparseMatrix xChecks, SparseMatrix zChecks)
    {
        var x = new Elimination(xChecks);
        var z = new Elimination(zChecks, x.FreeColumns);
        return new LogicalOperators(
            Lightened(z.KernelVectors(z.FreeColumns), xChecks), Lightened(x.KernelVectors(z.FreeColumns), zChecks));
    }

    /// <summary>
    /// The basis that has these k operators on one side; null if they are not independent of each other and the checks.
    /// </summary>
    public LogicalOperators? With(Basis basis, ImmutableArray<ImmutableArray<int>> given, SparseMatrix dualChecks)
    {
        // Row j says which given operators our j-th dual anticommutes with. Inverting that matrix gives the new duals.
        ImmutableArray<ImmutableArray<int>> duals = this[basis.Dual()];
        var givenMatrix = new SparseMatrix(dualChecks.ColumnCount, given);
        int offset = BitRows.Words(duals.Length) << 6;
        ulong[][] rows = BitRows.Create(duals.Length, offset + duals.Length);
        for (int j = 0; j < rows.Length; j++)
        {
            foreach (int bit in givenMatrix.Times(duals[j].AsSpan()).Add(offset + j))
            {
                BitRows.Flip(rows[j], bit);
            }
        }

        int[] pivots = BitRows.Reduce(rows, offset >> 6);
        if (pivots.Contains(-1))
        {
            return null;
        }

        Array.Sort(pivots, rows);
        ImmutableArray<ImmutableArray<int>> partners = Lightened(
            rows.Select(row => SparseMatrix.Sum(BitRows.Support(row).Skip(1).SelectMany(bit => duals[bit - offset])).ToList()), dualChecks);
        return basis == Basis.X ? new LogicalOperators(given, partners) : new LogicalOperators(partners, given);
    }

    private static ImmutableArray<ImmutableArray<int>> Lightened(IEnumerable<List<int>> operators, SparseMatrix checks)
    {
        var lightener = new Lightener(checks);
        long weight = 0;
        List<ImmutableArray<int>> light = [];
        foreach (List<int> support in operators)
        {
            weight += support.Count;
            if (weight > CodeLimits.LogicalWeight)
            {
                throw new InputException(
                    $"the logical operators together weigh more than the limit of {CodeLimits.LogicalWeight}");
            }

            light.Add(lightener.Lighten(support));
        }

        return [.. light];
    }
}
