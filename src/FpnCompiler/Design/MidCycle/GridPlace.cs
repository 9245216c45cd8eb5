using FpnCompiler.Codes;
using FpnCompiler.Geometry;

namespace FpnCompiler.Design.MidCycle;

/// <summary>A halfway code on a chip's grid.</summary>
/// <param name="Code">The code.</param>
/// <param name="Grid">The chip.</param>
/// <param name="Offset">What is added to the code's cells.</param>
internal sealed record GridPlace(GridCode Code, ChipGrid Grid, Cell Offset)
{
    /// <summary>The chip's qubit under one of the code's cells, or -1.</summary>
    public int QubitAt(Cell cell) => Grid.Qubits.GetValueOrDefault(cell + Offset, -1);

    /// <summary>The working qubits of one of the code's checks, ascending.</summary>
    public int[] QubitsOf(Check check) =>
        [.. check.Qubits.Select(qubit => QubitAt(Code.Cells[qubit])).Where(qubit => qubit >= 0).Order()];
}
