using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Protocols;

namespace FpnCompiler.Design.MidCycle;

/// <summary>
/// Fits a code to a place where qubits and couplers are missing, as in LUCI (Debroy et al., arXiv:2410.14891). A check
/// falls into the connected pieces that are left. Pieces that anticommute are gauge operators, and their products are
/// the stabilizers.
/// </summary>
internal static class Defects
{
    /// <summary>The patches that keep every logical qubit: none, one, or two that give up different checks.</summary>
    public static IEnumerable<Patch> Patches(GridPlace place)
    {
        List<Check> pieces = [];
        Dictionary<Check, int> spares = [];
        Dictionary<(int, int), Connection> connections = [];
        foreach ((int index, Check check) in place.Code.Code.Checks.Index())
        {
            int[] own = place.QubitsOf(check);
            int spare = place.Code.Corners.TryGetValue(index, out Cell corner) ? place.QubitAt(corner) : -1;
            bool spareJoins = own.Count(qubit => place.Grid.Between(qubit, spare) is not null) > 1;
            foreach (int[] piece in Pieces(spareJoins ? [.. own, spare] : own, place.Grid, connections))
            {
                pieces.Add(new Check(check.Basis, [.. piece.Except([spare])]));
                if (piece.Contains(spare))
                {
                    spares[pieces[^1]] = spare;
                }
            }
        }

        // A qubit that nothing reaches is as good as dead.
        HashSet<int> reached = [.. connections.Keys.SelectMany(ends => new[] { ends.Item1, ends.Item2 })];
        Check[] checks = [.. pieces.Where(piece => reached.Contains(piece.Qubits[0])).Distinct()];
        Patch PatchOf(MidCycleCode code) => new(code, connections.ToImmutableSortedDictionary())
        {
            Cells = place.Grid.Cells,
            Spares = code.Checks.Select(check => new Check(check.Basis, check.Qubits)).Index()
                .Where(check => spares.ContainsKey(check.Item))
                .ToImmutableDictionary(check => check.Index, check => spares[check.Item]),
        };
        return Enum.GetValues<Basis>().Select(first => WithUsefulChecks(checks, place.Code.Code.K, first))
            .OfType<MidCycleCode>().DistinctBy(code => string.Join(';', code.Checks)).Select(PatchOf);
    }

    /// <summary>The connected pieces of a set of qubits. The connections within them are noted.</summary>
    private static IEnumerable<int[]> Pieces(int[] qubits, ChipGrid grid, Dictionary<(int, int), Connection> noted)
    {
        var sets = new DisjointSets(qubits.Length);
        for (int i = 0; i < qubits.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (grid.Between(qubits[i], qubits[j]) is { } connection)
                {
                    noted[connection.Ends] = connection;
                    sets.Join(i, j);
                }
            }
        }

        return qubits.Index().GroupBy(qubit => sets.Find(qubit.Index), qubit => qubit.Item)
            .Select(set => set.ToArray());
    }

    /// <summary>
    /// Near a boundary a gauge operator may be in no stabilizer. Leaving it out loses nothing, and makes stabilizers of
    /// those that it disturbed. Where both bases have such operators, those of <paramref name="first"/> go.
    /// </summary>
    private static MidCycleCode? WithUsefulChecks(Check[] checks, int k, Basis first)
    {
        ImmutableArray<int> qubits = [.. checks.SelectMany(check => check.Qubits).Distinct().Order()];
        IEnumerable<Check> kept =
            checks.Select(check => check with { Qubits = [.. check.Qubits.Select(q => qubits.BinarySearch(q))] });
        while (TryCreate(qubits.Length, kept) is { } code && code.K == k)
        {
            IEnumerable<int> useful = code.Stabilizers.SelectMany(stabilizer => stabilizer.Checks);
            Check[] useless = [.. Enumerable.Range(0, code.Checks.Length).Except(useful).Select(i => code.Checks[i])];
            if (useless.Length == 0)
            {
                return Lightened(MidCycleCode.Of(code, qubit => qubits[qubit]));
            }

            Basis dropped = useless.Any(check => check.Basis == first) ? first : first.Dual();
            kept = code.Checks.Except(useless.Where(check => check.Basis == dropped));
        }

        return null;
    }

    private static CssCode? TryCreate(int n, IEnumerable<Check> gauges)
    {
        try
        {
            return CssCode.CreateSubsystem("mid-cycle", n, gauges);
        }
        catch (InputException)
        {
            // The defects leave no logical qubit.
            return null;
        }
    }

    /// <summary>
    /// Of the stabilizers that share a gauge operator the lightest are taken, which keeps each qubit in at most two.
    /// </summary>
    private static MidCycleCode Lightened(MidCycleCode code)
    {
        Stabilizer[] stabilizers = [.. code.Stabilizers];
        int[] products = [.. Enumerable.Range(0, stabilizers.Length).Where(i => stabilizers[i].Checks.Length > 1)];
        foreach ((int i, int j) in products.SelectMany(i => products.Where(j => j != i).Select(j => (i, j))))
        {
            (Stabilizer a, Stabilizer b) = (stabilizers[i], stabilizers[j]);
            ImmutableArray<int> qubits = SparseMatrix.Sum([.. a.Qubits, .. b.Qubits]);
            if (a.Checks.Intersect(b.Checks).Any() && qubits.Length < a.Qubits.Length)
            {
                stabilizers[i] = a with { Qubits = qubits, Checks = SparseMatrix.Sum([.. a.Checks, .. b.Checks]) };
            }
        }

        return code with { Stabilizers = [.. stabilizers] };
    }
}
