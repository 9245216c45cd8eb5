using FpnCompiler.Targets;

namespace FpnCompiler.Selection;

/// <summary>A step lasts as long as its slowest operation, so one slow part keeps all qubits waiting.</summary>
internal static class SlowParts
{
    private const double MostTimesMedian = 1.5;

    /// <summary>The chip without the parts much slower than the median; the same instance if none is.</summary>
    public static Chip LeftOut(Chip chip, bool usesReset)
    {
        ChipQubit[] qubits =
        [
            .. Slow(chip.Qubits, qubit => qubit.GateNs),
            .. Slow(chip.Qubits, qubit => qubit.ReadoutNs),
            .. Slow(chip.Qubits, qubit => usesReset ? qubit.ResetNs : 0),
        ];
        Coupler[] couplers = [.. Slow(chip.Couplers, coupler => coupler.GateNs)];
        return qubits.Length + couplers.Length == 0
            ? chip
            : chip.Without(qubits.Select(qubit => qubit.Index), couplers.Select(c => (c.First, c.Second)));
    }

    private static IEnumerable<T> Slow<T>(ImmutableArray<T> parts, Func<T, double> ns)
    {
        double median = parts.Select(ns).Order().ElementAtOrDefault(parts.Length / 2);
        return parts.Where(part => ns(part) > MostTimesMedian * median);
    }
}
