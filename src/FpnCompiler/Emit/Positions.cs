using FpnCompiler.Codes;
using FpnCompiler.Design.MidCycle;
using FpnCompiler.Design.Passes;
using FpnCompiler.Geometry;
using FpnCompiler.Targets;

namespace FpnCompiler.Emit;

/// <summary>The positions of a design's qubits, found on first use.</summary>
internal sealed class Positions(ChipDesign design, Target target, int effort)
{
    private readonly Lazy<ChipLayout> layout =
        new(() => target.Chip is { } chip ? OfChip(chip) : OfDesign(design, effort));

    /// <summary>On an existing chip it has all the chip's qubits, dead ones too.</summary>
    public ChipLayout Layout => layout.Value;

    /// <summary>
    /// Whether the circuits get this layout's positions. A target that gives any keeps its own, even if they are few.
    /// </summary>
    public bool AreDerived => target.Chip is not { HasPositions: true };

    private static ChipLayout OfChip(Chip chip) => chip.Layout ?? Layouts.Of(
        [.. chip.Qubits.Concat(chip.DeadQubits).Select(qubit => qubit.Index).Order()],
        chip.Couplers.Concat(chip.DeadCouplers).Select(coupler => (coupler.First, coupler.Second)),
        data: [],
        checks: []);

    private static ChipLayout OfDesign(ChipDesign design, int effort)
    {
        if (design is not MidCycleDesign { Round.Code: var code })
        {
            return Layouts.Of(
                design.Qubits(), design.Couplers(), design.Schedule.DataQubits, design.Code.Checks, effort);
        }

        Check OnIndices(Check check) =>
            check with { Qubits = [.. check.Qubits.Select(qubit => code.Qubits.BinarySearch(qubit))] };
        return Layouts.Of(design.Qubits(), design.Couplers(), code.Qubits, [.. code.Checks.Select(OnIndices)], effort);
    }
}
