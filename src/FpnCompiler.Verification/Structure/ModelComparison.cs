using System.Globalization;
using System.Runtime.InteropServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Structure;

/// <summary>
/// Compares an error model on file with the one that its circuit gives, whatever the order or grouping of the faults.
/// </summary>
internal static class ModelComparison
{
    // Relative. Analysers round differently, and a model may have been printed to six figures.
    private const double Tolerance = 1e-4;

    /// <summary>The first difference, or null.</summary>
    public static string? Difference(
        DetectorErrorModel onFile, DetectorErrorModel derived, Func<int, string> describeDetector)
    {
        if ((onFile.DetectorCount, onFile.ObservableCount) != (derived.DetectorCount, derived.ObservableCount))
        {
            return $"it has {onFile.DetectorCount} detectors and {onFile.ObservableCount} observables, "
                + $"and the circuit has {derived.DetectorCount} and {derived.ObservableCount}";
        }

        for (int detector = 0; detector < derived.DetectorCount; detector++)
        {
            if (!onFile.Coordinates[detector].SequenceEqual(derived.Coordinates[detector]))
            {
                return $"{describeDetector(detector)} has other coordinates in the circuit";
            }
        }

        var chances = new Dictionary<Fault, (double OnFile, double Derived)>(derived.Faults.Length, new SameSymptoms());
        foreach ((DetectorErrorModel model, bool isOnFile) in new[] { (derived, false), (onFile, true) })
        {
            foreach (Fault fault in model.Faults.Where(fault => fault.Detectors.Length + fault.Observables.Length > 0))
            {
                (double a, double b) = chances.GetValueOrDefault(fault);
                chances[fault] = isOnFile
                    ? (Probabilities.Xor(a, fault.Probability), b)
                    : (a, Probabilities.Xor(b, fault.Probability));
            }
        }

        foreach ((Fault fault, (double stated, double actual)) in chances)
        {
            if (Math.Abs(stated - actual) > Tolerance * Math.Max(stated, actual))
            {
                string near = fault.Detectors is [int first, ..] ? $", on {describeDetector(first)}," : "";
                return string.Create(CultureInfo.InvariantCulture,
                    $"the fault {WitnessFault.Symptoms(fault)}{near} has probability {stated:G6}, "
                    + $"and the circuit gives {actual:G6}");
            }
        }

        return null;
    }

    private sealed class SameSymptoms : IEqualityComparer<Fault>
    {
        public bool Equals(Fault? x, Fault? y) =>
            x!.Detectors.AsSpan().SequenceEqual(y!.Detectors.AsSpan())
            && x.Observables.AsSpan().SequenceEqual(y.Observables.AsSpan());

        public int GetHashCode(Fault fault)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(fault.Detectors.AsSpan()));
            hash.Add(fault.Observables.Length);
            hash.AddBytes(MemoryMarshal.AsBytes(fault.Observables.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
