using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>Adds the rows of matrices to a draft.</summary>
internal static class CheckMatrices
{
    /// <summary>Adds the rows of two matrices as X and Z checks.</summary>
    public static void AddPair(MatrixFile x, MatrixFile z, CodeDraft draft)
    {
        MatrixFile[] pair = IndexLists.Resolve([x, z], draft);
        Add(pair[0], MatrixRole.Checks, Basis.X, draft);
        Add(pair[1], MatrixRole.Checks, Basis.Z, draft);
        draft.IsMatrixPair = true;
    }

    public static void Add(MatrixFile matrix, MatrixRole role, Basis basis, CodeDraft draft)
    {
        if (matrix.RowCount == 0)
        {
            return;
        }

        if (role == MatrixRole.Logicals && matrix.ColumnCount != (draft.N ?? matrix.ColumnCount))
        {
            draft.WarnOnce(
                $"its logical {basis} operators are passed over: their width is {matrix.ColumnCount}, not {draft.N}");
            return;
        }

        SetQubits(matrix.ColumnCount, $"the {basis} matrix", matrix.Place, draft);
        for (int row = 0; row < matrix.RowCount; row++)
        {
            var check = new Check(basis, matrix.Row(row));
            if (role == MatrixRole.Logicals)
            {
                draft.AddLogical(check, matrix.PlaceOf(row));
                draft.LogicalsAreHints = true;
            }
            else
            {
                draft.Add(check, matrix.PlaceOf(row), role == MatrixRole.Gauges);
            }
        }
    }

    /// <summary>Adds the rows of [X|Z].</summary>
    public static void AddSymplectic(MatrixFile matrix, CodeDraft draft, bool gauges = false)
    {
        int n = matrix.ColumnCount / 2;
        if (matrix.ColumnCount != 2 * n)
        {
            throw new InputException(
                matrix.Place, $"a matrix [X|Z] has two columns a qubit, and this one has {matrix.ColumnCount}");
        }

        SetQubits(n, "each half of [X|Z]", matrix.Place, draft);
        for (int row = 0; row < matrix.RowCount; row++)
        {
            ILookup<bool, int> isZ = matrix.Row(row).ToLookup(column => column >= n, column => column % n);
            draft.Add(new Pauli([.. isZ[false]], [.. isZ[true]], $"row {row + 1}"), matrix.PlaceOf(row), gauges);
        }
    }

    /// <summary>Adds generators whose X and Z parts are the rows of two matrices of one size.</summary>
    public static void AddHalves(MatrixFile x, MatrixFile z, CodeDraft draft)
    {
        draft.N = x.ColumnCount;
        for (int row = 0; row < x.RowCount; row++)
        {
            draft.Add(new Pauli(x.Row(row), z.Row(row), $"row {row + 1}"), (x.Row(row).IsEmpty ? z : x).PlaceOf(row));
        }
    }

    private static void SetQubits(int columns, string what, Place place, CodeDraft draft)
    {
        draft.N ??= columns;
        if (draft.N != columns)
        {
            throw new InputException(place, $"{what} has {columns} columns, but the code has {draft.N} qubits; "
                + "a matrix needs a row for each check and a column for each qubit");
        }
    }
}
