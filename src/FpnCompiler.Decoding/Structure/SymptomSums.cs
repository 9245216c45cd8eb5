using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Sums modulo 2 of what faults flip.</summary>
internal static class SymptomSums
{
    public static Symptoms Of(Fault fault) => new(fault.Detectors, fault.Observables);

    public static Symptoms Of(params IEnumerable<Symptoms> terms)
    {
        List<int> detectors = [], observables = [];
        foreach (Symptoms term in terms)
        {
            detectors.AddRange(term.Detectors.AsSpan());
            observables.AddRange(term.Observables.AsSpan());
        }

        return new Symptoms(SparseMatrix.Sum(detectors), SparseMatrix.Sum(observables));
    }
}
