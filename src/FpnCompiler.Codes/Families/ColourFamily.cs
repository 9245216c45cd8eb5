namespace FpnCompiler.Codes.Families;

/// <summary>A triangular colour code on a flat lattice.</summary>
internal abstract class ColourFamily(string name, string description) : SizedFamily(name, description)
{
    protected override bool OddOnly => true;

    /// <summary>An X and a Z check on each face, on those of its corners that are qubits.</summary>
    protected static IEnumerable<Check> OnFaces(IEnumerable<(int X, int Y)> qubits, IEnumerable<Face> faces)
    {
        Dictionary<(int, int), int> numbers = qubits.Index().ToDictionary(qubit => qubit.Item, qubit => qubit.Index);
        return
            from basis in Enum.GetValues<Basis>()
            from face in faces
            let corners =
                face.Corners.Select(corner => (face.X + corner.X, face.Y + corner.Y)).Where(numbers.ContainsKey)
            select new Check(basis, [.. corners.Select(corner => numbers[corner])]) { Colour = face.Colour };
    }

    /// <summary>A face's centre and colour, and its corners as seen from the centre.</summary>
    protected sealed record Face(int X, int Y, int Colour, (int X, int Y)[] Corners);
}
