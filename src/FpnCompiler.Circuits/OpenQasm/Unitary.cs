using System.Numerics;

namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>
/// The matrix of a gate on one or two qubits. The first qubit is the more significant bit of an index.
/// </summary>
internal sealed class Unitary
{
    private readonly Complex[] entries;

    private Unitary(int size, Func<int, int, Complex> entry)
    {
        Size = size;
        entries = new Complex[size * size];
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = entry(i / size, i % size);
        }
    }

    public static Unitary I { get; } = Of(1, 0, 0, 1);

    public static Unitary X { get; } = Of(0, 1, 1, 0);

    public static Unitary Y { get; } = Of(0, -Complex.ImaginaryOne, Complex.ImaginaryOne, 0);

    public static Unitary Z { get; } = Of(1, 0, 0, -1);

    public static Unitary H { get; } = Sum(Math.Sqrt(0.5), X, Math.Sqrt(0.5), Z);

    public static Unitary Swap { get; } = new(4, (row, column) => row == (column >> 1 | (column & 1) << 1) ? 1 : 0);

    public int Size { get; }

    public Unitary Inverse => new(Size, (row, column) => Complex.Conjugate(this[column, row]));

    /// <summary>This one-qubit gate on the second qubit, if the first is 1.</summary>
    public Unitary Controlled =>
        new(4, (row, column) => row >= 2 && column >= 2 ? this[row - 2, column - 2] : row == column ? 1 : 0);

    private Complex this[int row, int column] => entries[(row * Size) + column];

    public static Unitary Of(params Complex[] rows) => new(2, (row, column) => rows[(2 * row) + column]);

    public static Unitary Of(Pauli pauli) => pauli switch { Pauli.X => X, Pauli.Y => Y, Pauli.Z => Z, _ => I };

    public static Unitary Sum(Complex a, Unitary first, Complex b, Unitary second) =>
        new(first.Size, (row, column) => (a * first[row, column]) + (b * second[row, column]));

    /// <summary>This one-qubit gate on the first qubit, and another on the second.</summary>
    public Unitary Beside(Unitary second) =>
        new(4, (row, column) => this[row >> 1, column >> 1] * second[row & 1, column & 1]);

    /// <summary>This gate, then another.</summary>
    public Unitary Then(Unitary next) => new(Size, (row, column) =>
    {
        Complex sum = 0;
        for (int k = 0; k < Size; k++)
        {
            sum += next[row, k] * this[k, column];
        }

        return sum;
    });

    /// <summary>exp(-i·angle·P/2), where this is the Pauli operator P.</summary>
    public Unitary Rotation(double angle) =>
        Sum(Math.Cos(angle / 2), Then(this), new Complex(0, -Math.Sin(angle / 2)), this);

    /// <summary>Whether every entry is within a tolerance of the other's times a sign.</summary>
    public bool IsNear(int sign, Unitary other, double tolerance)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            if (!(Complex.Abs(entries[i] - (sign * other.entries[i])) <= tolerance))
            {
                return false;
            }
        }

        return true;
    }
}
