using FpnCompiler.Algorithms;

namespace FpnCompiler.Analysis.Distance;

/// <summary>
/// Guesses which detectors to drop or to sum. A bad guess weakens a bound or slows the search, and never makes a bound wrong.
/// </summary>
internal static class DetectorGroups
{
    /// <summary>Keeps the detectors of the observables' basis, in their order.</summary>
    public static int[] OneBasis(FaultMatrix matrix, ImmutableArray<ImmutableArray<double>> coordinates)
    {
        bool[] kept = BasisFromCoordinates(matrix, coordinates) ?? BasisFromFaults(matrix);
        int count = 0;
        return Array.ConvertAll(kept, keep => keep ? count++ : Projection.Dropped);
    }

    /// <summary>Groups detectors that differ only in time: the third coordinate, or the last if there are fewer.</summary>
    public static int[] OverTime(IEnumerable<ImmutableArray<double>> coordinates)
    {
        var groups = new Dictionary<(double, double, double, double), int>();
        int count = 0;
        return [.. coordinates.Select(c =>
        {
            if (c.Length < 2)
            {
                return count++;
            }

            var place = (c[0], c.Length > 2 ? c[1] : 0, c.Length > 3 ? c[3] : 0, c.Length > 4 ? c[4] : 0);
            return groups.TryAdd(place, count) ? count++ : groups[place];
        })];
    }

    private static bool[]? BasisFromCoordinates(FaultMatrix matrix, ImmutableArray<ImmutableArray<double>> coordinates)
    {
        bool[] isZ = new bool[coordinates.Length];
        for (int detector = 0; detector < isZ.Length; detector++)
        {
            double colour = coordinates[detector] switch { [_, _, _, -1, double c, ..] => c, [_, _, _, double c, ..] => c, _ => -1 };
            if (colour is not (>= 0 and <= 5))
            {
                return null;
            }

            isZ[detector] = colour >= 3;
        }

        // The right basis sees every fault that flips an observable.
        int missedByX = 0, missedByZ = 0;
        for (int column = 0; column < matrix.Count; column++)
        {
            if (!matrix.Observables(column).IsEmpty)
            {
                int inZ = 0;
                foreach (int detector in matrix.Detectors(column))
                {
                    inZ += isZ[detector] ? 1 : 0;
                }

                missedByZ += inZ == 0 ? 1 : 0;
                missedByX += inZ == matrix.Detectors(column).Length ? 1 : 0;
            }
        }

        return Math.Min(missedByX, missedByZ) > 0 ? null : Array.ConvertAll(isZ, z => z == (missedByZ == 0));
    }

    /// <summary>
    /// Joins the rows of each fault, smallest faults first, unless it falls apart into other faults as Y does into X and Z.
    /// What ends up joined to an observable is its basis.
    /// </summary>
    private static bool[] BasisFromFaults(FaultMatrix matrix)
    {
        int[] parent = [.. Enumerable.Range(0, matrix.DetectorCount + matrix.ObservableCount)];
        var faults = new HashSet<ulong>(matrix.Count);
        var parts = new Dictionary<int, ulong>();
        foreach (int column in Enumerable.Range(0, matrix.Count).OrderBy(column => matrix[column].Length))
        {
            parts.Clear();
            foreach (int row in matrix[column])
            {
                int root = Root(row);
                parts[root] = parts.GetValueOrDefault(root) ^ SplitMix.At((ulong)row);
            }

            if (parts.Count > 1 && !faults.IsSupersetOf(parts.Values))
            {
                foreach (int root in parts.Keys)
                {
                    parent[root] = Root(matrix[column][0]);
                }
            }

            faults.Add(ColumnIndex.Hash(matrix[column]));
        }

        HashSet<int> observed = [.. Enumerable.Range(matrix.DetectorCount, matrix.ObservableCount).Select(Root)];
        return [.. Enumerable.Range(0, matrix.DetectorCount).Select(detector => observed.Contains(Root(detector)))];

        int Root(int row)
        {
            while (parent[row] != row)
            {
                parent[row] = parent[parent[row]];
                row = parent[row];
            }

            return row;
        }
    }
}
