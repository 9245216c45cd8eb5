namespace FpnCompiler.Codes.Families;

/// <summary>Codes on a flat lattice, as their number of qubits and their checks.</summary>
internal static class PlanarCodes
{
    /// <summary>
    /// The rotated surface code, with qubits numbered by rows. X logicals run down and Z logicals across, so an X check ends on a
    /// horizontal pair and a Z check on a vertical one: a hook error then does not shorten either.
    /// </summary>
    public static (int N, IEnumerable<Check> Checks) Surface(int d)
    {
        (int Down, int Right)[][] orders = [[(0, 0), (0, 1), (1, 0), (1, 1)], [(0, 0), (1, 0), (0, 1), (1, 1)]];
        return (d * d,
            from row in Enumerable.Range(-1, d + 1)
            from column in Enumerable.Range(-1, d + 1)
            let basis = (row + column) % 2 == 0 ? Basis.X : Basis.Z
            where Inside(basis == Basis.X ? column : row, d - 1)
            select InOrder(basis, orders[(int)basis].Select(corner => Qubit(row + corner.Down, column + corner.Right))));

        int Qubit(int row, int column) => Inside(row, d) && Inside(column, d) ? (row * d) + column : -1;
    }

    /// <summary>The toric code on a d by d torus. Every check goes north, west, east, south.</summary>
    public static (int N, IEnumerable<Check> Checks) Toric(int d)
    {
        // On a 2d by 2d grid, vertices are at even coordinates, faces at odd ones, and qubits in between.
        return (2 * d * d,
            from y in Enumerable.Range(0, 2 * d)
            from x in Enumerable.Range(0, 2 * d)
            where (x + y) % 2 == 0
            select InOrder(x % 2 == 0 ? Basis.X : Basis.Z, [Qubit(x, y - 1), Qubit(x - 1, y), Qubit(x + 1, y), Qubit(x, y + 1)]));

        int Qubit(int x, int y) => ((y + (2 * d)) % (2 * d) * d) + ((x + (2 * d)) % (2 * d) / 2);
    }

    /// <summary>The gauge operators of the Bacon-Shor code: XX on neighbours in a row, and ZZ on neighbours in a column.</summary>
    public static (int N, IEnumerable<Check> Checks) BaconShor(int d) => (d * d,
        from basis in Enum.GetValues<Basis>()
        from gap in Enumerable.Range(0, d - 1)
        from line in Enumerable.Range(0, d)
        let first = basis == Basis.X ? (line * d) + gap : (gap * d) + line
        select new Check(basis, [first, first + (basis == Basis.X ? 1 : d)]));

    /// <summary>The bit-flip repetition code: Z checks alone.</summary>
    public static (int N, IEnumerable<Check> Checks) Repetition(int d) =>
        (d, Enumerable.Range(0, d - 1).Select(qubit => InOrder(Basis.Z, [qubit, qubit + 1])));

    /// <summary>The Steane code, with the checks of the Hamming code: check i has the qubits q with bit i of q + 1 set.</summary>
    public static (int N, IEnumerable<Check> Checks) Steane() => (7,
        from basis in Enum.GetValues<Basis>()
        from bit in Enumerable.Range(0, 3)
        select new Check(basis, [.. Enumerable.Range(0, 7).Where(qubit => ((qubit + 1) >> bit & 1) != 0)]) { Colour = bit });

    /// <summary>The triangular 6.6.6 colour code: on a triangle of the triangular lattice, every third site is a face.</summary>
    public static (int N, IEnumerable<Check> Checks) Hexagonal(int d)
    {
        int side = 3 * (d - 1) / 2;
        ILookup<bool, (int X, int Y)> isFace = Enumerable.Range(0, side + 1)
            .SelectMany(y => Enumerable.Range(0, side + 1 - y).Select(x => (x, y)))
            .ToLookup(site => (site.x + (2 * site.y)) % 3 == 1);
        (int, int)[] ring = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];
        return ColourCode(isFace[false], isFace[true].Select(face => new Face(face.X, face.Y, face.X % 3, ring)));
    }

    /// <summary>The triangular 4.8.8 colour code, on (d^2 - 1)/2 + d qubits.</summary>
    public static (int N, IEnumerable<Check> Checks) SquareOctagon(int d)
    {
        // Octagons are centred on multiples of 4, and squares between them. The two axes and the line x + y = 4t cut out a triangle;
        // each of its sides lacks one colour. At one end of the long side an octagon would keep a single qubit, and both are left out.
        int t = (d + 1) / 2;
        (int X, int Y)[] square = [(0, -1), (-1, 0), (1, 0), (0, 1)];
        (int, int)[] octagon = [(2, 1), (1, 2), (-1, 2), (-2, 1), (-2, -1), (-1, -2), (1, -2), (2, -1)];
        (int, int) lone = t % 2 == 0 ? ((4 * t) - 2, 1) : (1, (4 * t) - 2);
        (int I, int J)[] cells = [.. from j in Enumerable.Range(0, t + 1) from i in Enumerable.Range(0, t + 1 - j) select (i, j)];
        IEnumerable<(int X, int Y)> qubits = cells
            .SelectMany(cell => square.Select(corner => (X: (4 * cell.I) + 2 + corner.X, Y: (4 * cell.J) + 2 + corner.Y)))
            .Where(qubit => qubit.X + qubit.Y < 4 * t && qubit != lone);
        IEnumerable<Face> squares = cells
            .Where(cell => cell.I + cell.J < t - 1)
            .Select(cell => new Face((4 * cell.I) + 2, (4 * cell.J) + 2, 0, square));
        IEnumerable<Face> octagons = cells
            .Where(cell => cell.I < t && cell.J < t && (cell.J > 0 || cell.I % 2 == 0) && (cell.I > 0 || cell.J % 2 == 1))
            .Select(cell => new Face(4 * cell.I, 4 * cell.J, 1 + ((cell.I + cell.J) % 2), octagon));
        return ColourCode(qubits, squares.Concat(octagons));
    }

    private static (int N, IEnumerable<Check> Checks) ColourCode(IEnumerable<(int X, int Y)> qubits, IEnumerable<Face> faces)
    {
        Dictionary<(int, int), int> numbers = qubits.Index().ToDictionary(qubit => qubit.Item, qubit => qubit.Index);
        return (numbers.Count,
            from basis in Enum.GetValues<Basis>()
            from face in faces
            let corners = face.Corners.Select(corner => numbers.GetValueOrDefault((face.X + corner.X, face.Y + corner.Y), -1))
            select new Check(basis, [.. corners.Where(qubit => qubit >= 0)]) { Colour = face.Colour });
    }

    private static bool Inside(int index, int count) => index >= 0 && index < count;

    // One qubit a step; -1 leaves the step idle.
    private static Check InOrder(Basis basis, IEnumerable<int> qubits)
    {
        (int Step, int Qubit)[] gates = [.. qubits.Index().Where(gate => gate.Item >= 0)];
        return new Check(basis, [.. gates.Select(gate => gate.Qubit)]) { Steps = [.. gates.Select(gate => gate.Step)] };
    }

    private sealed record Face(int X, int Y, int Colour, (int X, int Y)[] Corners);
}
