using FpnCompiler.Files;
using FpnCompiler.Geometry;
using FpnCompiler.Targets;

namespace FpnCompiler.Emit;

/// <summary><c>network.device.json</c>: the whole of an existing chip. docs/layout.md gives the format.</summary>
internal static class WholeChipJson
{
    private const int FormatVersion = 1;

    /// <summary>Null for a designed chip.</summary>
    public static string? Of(Compilation compilation)
    {
        Target target = compilation.Options.Target;
        if (target.Chip is not { } chip)
        {
            return null;
        }

        // The design's own chip has the figures of the measurement that it runs.
        Chip asRun = compilation.Design.Target.Chip!;
        ChipLayout layout = compilation.Layout;
        double? Error(double calibrated) => target.IsCalibrated ? calibrated : null;
        object OfQubit(ChipQubit qubit, bool dead) => new
        {
            index = qubit.Index,
            position = layout.Has(qubit.Index) ? NetworkJson.Of(layout[qubit.Index]) : null,
            dead,
            readoutError = dead ? null : Error((asRun.Qubit(qubit.Index) ?? qubit).ReadoutError),
        };
        object OfCoupler(Coupler coupler, bool dead) =>
            new { qubits = new[] { coupler.First, coupler.Second }, dead, error = dead ? null : Error(coupler.Error) };
        return JsonText.Of(new
        {
            formatVersion = FormatVersion,
            qubits = chip.Qubits.Select(qubit => OfQubit(qubit, dead: false))
                .Concat(chip.DeadQubits.Select(qubit => OfQubit(qubit, dead: true))),
            couplers = chip.Couplers.Select(coupler => OfCoupler(coupler, dead: false))
                .Concat(chip.DeadCouplers.Select(coupler => OfCoupler(coupler, dead: true))),
        });
    }
}
