using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>A binary matrix as a reader fills it, with the place where each row starts.</summary>
internal sealed class MatrixFile
{
    private readonly List<int>?[] rows;
    private readonly Place[] places;
    private int weight;

    public MatrixFile(long rowCount, long columnCount, Place place)
    {
        if (rowCount is < 0 or > CodeLimits.Checks || columnCount is < 0 or > CodeLimits.Checks)
        {
            throw new InputException(place, FormattableString.Invariant(
                $"a matrix of {rowCount} by {columnCount} is outside the limit of {CodeLimits.Checks} checks on {CodeLimits.Qubits} qubits"));
        }

        (rows, places, ColumnCount, Place) = (new List<int>?[rowCount], new Place[rowCount], (int)columnCount, place);
    }

    public int RowCount => rows.Length;

    public int ColumnCount { get; }

    public Place Place { get; }

    /// <summary>Whether the format leaves open if rows or columns are the checks.</summary>
    public bool MayBeTransposed { get; init; }

    /// <summary>Whether it was given as lists of qubits, so that its width and first qubit are not yet known.</summary>
    public bool IsIndexLists { get; init; }

    /// <summary>Whether a bar splits every row in the middle, as in [X|Z].</summary>
    public bool HasBar { get; init; }

    /// <summary>
    /// Whether an entry is a one. A sign means nothing over GF(2), but a 2 may mean 0 or 1 and is refused.
    /// </summary>
    private static bool IsOne(double value, Place at) => value switch
    {
        0 => false,
        1 or -1 => true,
        _ => throw new InputException(
            at,
            FormattableString.Invariant($"an entry is {value}, and a check matrix holds 0 and 1; ")
            + "if it is meant modulo 2, reduce it first. A list of qubits must name none twice, "
            + "and lines of row, column and value need a MatrixMarket header"),
    };

    /// <summary>Sets an entry; rows and columns count from 0.</summary>
    public void Set(long row, long column, double value, Place at)
    {
        if (row < 0 || row >= RowCount || column < 0 || column >= ColumnCount)
        {
            throw new InputException(at, FormattableString.Invariant(
                $"row {row + 1}, column {column + 1} (counting from 1) is out of range: the matrix is {RowCount} by {ColumnCount}"));
        }

        if (IsOne(value, at))
        {
            places[row] = rows[row] is null ? at : places[row];
            weight++;
            (rows[row] ??= []).Add(weight <= CodeLimits.TotalWeight
                ? (int)column
                : throw new InputException(at, $"the matrix has more ones than the limit of {CodeLimits.TotalWeight}"));
        }
    }

    public ImmutableArray<int> Row(int row) => [.. rows[row] ?? []];

    public Place PlaceOf(int row) => rows[row] is null ? Place : places[row];

    public SparseMatrix ToSparse() => new(ColumnCount, Enumerable.Range(0, RowCount).Select(row =>
        SparseMatrix.Sum(Row(row)) is var sorted && sorted.Length == (rows[row]?.Count ?? 0)
            ? sorted
            : throw new InputException(PlaceOf(row), "this row has an entry twice")));

    public MatrixFile Transposed()
    {
        var result = new MatrixFile(ColumnCount, RowCount, Place);
        for (int row = 0; row < RowCount; row++)
        {
            rows[row]?.ForEach(column => result.Set(column, row, 1, Place));
        }

        return result;
    }

    /// <summary>The matrix with each entry moved to the right, in a new width.</summary>
    public MatrixFile Shifted(int by, int columnCount)
    {
        var result = new MatrixFile(RowCount, columnCount, Place);
        for (int row = 0; row < RowCount; row++)
        {
            rows[row]?.ForEach(column => result.Set(row, column + by, 1, places[row]));
        }

        return result;
    }
}
