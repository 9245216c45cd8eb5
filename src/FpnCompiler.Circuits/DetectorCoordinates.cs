namespace FpnCompiler.Circuits;

/// <summary>
/// What a detector's coordinates say that it is. A check is (index, 0, round, basis + colour) and a flag is
/// (qubit, phase, round, -1, basis), where the basis is 0 for X and 3 for Z and the colour is 0, 1 or 2. The fourth
/// coordinate follows Chromobius. Another tool's coordinates can have this form by chance, so check them against the
/// faults.
/// </summary>
/// <param name="X">
/// A check's index among those of its basis, or a flag's qubit; in another tool's model, a position.
/// </param>
/// <param name="Y">0 for a check, or the phase in which a flag is read; in another tool's model, a position.</param>
/// <param name="Round">The round, from 0.</param>
/// <param name="IsZ">Whether the basis is Z. Null for a flag that does not give its basis.</param>
/// <param name="Colour">A check's colour, which is 0 in a code without colours. Null for a flag.</param>
internal readonly record struct DetectorCoordinates(double X, double Y, double Round, bool? IsZ, int? Colour)
{
    private const int FlagMark = -1;
    private const int Colours = 3;

    /// <summary>The shift of coordinates (<c>SHIFT_COORDS</c>) from one round to the next.</summary>
    public static ImmutableArray<double> NextRound { get; } = [0, 0, 1];

    public bool IsFlag => Colour is null;

    /// <summary>
    /// A check's index among those of its basis, or a flag's qubit. Null if <see cref="X"/> cannot be one.
    /// </summary>
    public int? Index => X is >= 0 and <= int.MaxValue && double.IsInteger(X) ? (int)X : null;

    /// <summary>Equal for the detectors of one check or flag in all rounds.</summary>
    public DetectorCoordinates WithoutRound => this with { Round = 0 };

    public static DetectorCoordinates Check(int index, int round, bool isZ, int colour = 0) =>
        new(index, 0, round, isZ, colour);

    public static DetectorCoordinates Flag(int qubit, int phase, int round, bool isZ) =>
        new(qubit, phase, round, isZ, null);

    /// <summary>Null if the coordinates follow another convention.</summary>
    public static DetectorCoordinates? Parse(ImmutableArray<double> coordinates) => coordinates switch
    {
        [double x, double y, double round, FlagMark, 0 or Colours, ..] =>
            new(x, y, round, coordinates[4] == Colours, null),
        [double x, double y, double round, FlagMark, ..] => new(x, y, round, null, null),
        [double x, double y, double round, 0 or 1 or 2 or 3 or 4 or 5, ..] =>
            new(x, y, round, coordinates[3] >= Colours, (int)coordinates[3] % Colours),
        _ => null,
    };

    /// <summary>The arguments of a <c>DETECTOR</c> instruction.</summary>
    public ImmutableArray<double> ToArguments()
    {
        int basis = IsZ == true ? Colours : 0;
        return Colour is int colour ? [X, Y, Round, basis + colour]
            : IsZ is null ? [X, Y, Round, FlagMark]
            : [X, Y, Round, FlagMark, basis];
    }
}
