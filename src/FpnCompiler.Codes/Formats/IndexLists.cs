using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// A matrix given as the list of the qubits of each row. No row of three or more bits is such a list.
/// </summary>
internal static class IndexLists
{
    /// <summary>The matrix, if no row repeats a number, some row has two and some is above 1; else null.</summary>
    /// <param name="rows">Each row's place and numbers, with NaN for what is no number.</param>
    public static MatrixFile? TryRead(IEnumerable<(Place Place, IEnumerable<double> Numbers)> rows)
    {
        List<(Place Place, int[] Qubits)> lists = [];
        foreach ((Place place, IEnumerable<double> numbers) in rows.Take(CodeLimits.Checks + 1))
        {
            List<int> qubits = [];
            HashSet<double> seen = [];
            foreach (double number in numbers)
            {
                if (!double.IsInteger(number) || number is < 0 or > CodeLimits.Qubits || !seen.Add(number))
                {
                    return null;
                }

                qubits.Add((int)number);
            }

            lists.Add((place, [.. qubits]));
        }

        int highest = Highest(lists);
        if (highest < 2 || lists.TrueForAll(list => list.Qubits.Length < 2))
        {
            return null;
        }

        RefuseCounts(lists);
        var matrix = new MatrixFile(lists.Count, highest + 1, lists[0].Place) { IsIndexLists = true };
        foreach ((int row, (Place place, int[] qubits)) in lists.Index())
        {
            Array.ForEach(qubits, qubit => matrix.Set(row, qubit, 1, place));
        }

        return matrix;
    }

    /// <summary>
    /// The matrices of one code, with those that were lists made as wide as the code. Lists count from 1 if none has
    /// a 0, and the last qubit is then in one.
    /// </summary>
    public static MatrixFile[] Resolve(MatrixFile[] matrices, CodeDraft draft)
    {
        MatrixFile[] lists = Array.FindAll(matrices, matrix => matrix.IsIndexLists);
        if (lists.Length == 0)
        {
            return matrices;
        }

        int highest = lists.Max(matrix => matrix.ColumnCount) - 1;
        int? known =
            draft.N ?? Array.Find(matrices, matrix => !matrix.IsIndexLists && matrix.RowCount > 0)?.ColumnCount;
        bool hasZero =
            lists.Any(matrix => Enumerable.Range(0, matrix.RowCount).Any(row => matrix.Row(row).Contains(0)));
        int first = !hasZero && (known ?? highest) == highest ? 1 : 0;
        int n = Math.Max(known ?? 0, highest + 1 - first);
        draft.WarnOnce($"the rows are read as lists of qubits, which count from {first}");
        return [.. matrices.Select(matrix => matrix.IsIndexLists ? matrix.Shifted(-first, n) : matrix)];
    }

    private static int Highest(IEnumerable<(Place Place, int[] Qubits)> lists) =>
        lists.SelectMany(list => list.Qubits).DefaultIfEmpty().Max();

    // Some programs write the sizes above the lists, or a weight before each. Either would pass for qubits.
    private static void RefuseCounts(List<(Place Place, int[] Qubits)> lists)
    {
        const string remedy = "; remove them, or if they are qubits, write the checks as X0,q,q,... and Z0,q,q,...";
        int highest = Highest(lists.Skip(1));
        bool AreSizes(int rows, int qubits) => rows == lists.Count - 1 && (qubits == highest || qubits == highest + 1);
        if (lists.Count > 2 && lists[0].Qubits is [int a, int b] && (AreSizes(a, b) || AreSizes(b, a)))
        {
            throw new InputException(lists[0].Place, $"{a} and {b} may be the numbers of checks and qubits{remedy}");
        }

        if (lists.Count > 2
            && lists.TrueForAll(list => list.Qubits is [int weight, ..] && weight == list.Qubits.Length - 1))
        {
            throw new InputException(
                lists[0].Place, $"the numbers that start these lists may be their weights{remedy}");
        }
    }
}
