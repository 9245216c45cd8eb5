using System.Globalization;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>A coupler of an edge list, as text. Its figure is an error or a fidelity, or empty.</summary>
internal sealed record EdgeRow(string First, string Second, string Figure, Place Place)
{
    /// <summary>The qubit that a cell names, or null.</summary>
    public static int? Index(string cell) =>
        int.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out int index)
        && index is >= 0 and <= ChipReader.MaxIndex
            ? index
            : null;

    public DeviceCoupler ToCoupler(double? error) => new(Qubit(First), Qubit(Second), error);

    private int Qubit(string cell) => Index(cell) ?? throw new InputException(
        Place, $"{Spelling.Quote(cell)} is not a qubit number from 0 to {ChipReader.MaxIndex}");
}
