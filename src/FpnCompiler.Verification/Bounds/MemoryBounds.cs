using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Analysis;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;

namespace FpnCompiler.Verification.Bounds;

/// <summary>
/// Bounds the distances of a memory and of its code together. A logical operator of the code, as wrong results of the
/// readout, is a logical error of the circuit. So the code's lightest bounds the circuit from above, and what is proven
/// of the circuit bounds the code from below. Neither is assumed: both are checked on the circuit's own model.
/// </summary>
internal static class MemoryBounds
{
    /// <param name="circuit">The noisy memory.</param>
    /// <param name="dem">Its error model.</param>
    /// <param name="options">The budget of the circuit's search.</param>
    /// <param name="code">The code.</param>
    /// <param name="memory">The basis of the readout. The code's distance is that of the other basis.</param>
    /// <param name="dataQubits">
    /// For each qubit of the code, the physical qubit whose last measurement reads it out.
    /// </param>
    public static (DistanceReport Circuit, CodeDistance Code) Of(
        Circuit circuit, DetectorErrorModel dem, DistanceOptions options,
        CssCode code, Basis memory, IReadOnlyList<int> dataQubits)
    {
        DistanceBounds bounds = CircuitDistance.Of(dem, options);
        CodeDistance own = CodeDistance.Of(code, memory.Dual());
        var readout = new Lazy<ReadoutFaults>(() => new ReadoutFaults(circuit, dem));
        bool codeIsLighter = own.Upper < (bounds.Upper ?? int.MaxValue);
        if (codeIsLighter && readout.Value.FaultsOf(own.Witness.Select(qubit => dataQubits[qubit])) is { } faults)
        {
            bounds = CircuitBounds.WithWitness(bounds, dem, faults);
        }

        if (bounds.Lower > own.Lower && EveryLogicalIsAnError(readout.Value, code, memory, dataQubits))
        {
            own = own with { Lower = bounds.Lower };
        }

        return (CircuitBounds.Report(circuit, dem, bounds), own);
    }

    /// <summary>
    /// Whether each qubit's result can be wrong by itself, the detectors read only stabilizers, and the observables,
    /// with the stabilizers, generate every logical operator. Noiseless readout, or a detector on a gauge operator,
    /// fails this.
    /// </summary>
    private static bool EveryLogicalIsAnError(
        ReadoutFaults readout, CssCode code, Basis memory, IReadOnlyList<int> dataQubits)
    {
        if (readout.FaultsOf(dataQubits) is null)
        {
            return false;
        }

        ImmutableArray<int>[] stabilizers = [.. code.StabilizerMatrix(memory).Rows];
        ImmutableArray<int>[] detectors = Supports(symptoms => symptoms.Detectors);
        ImmutableArray<int>[] observables = Supports(symptoms => symptoms.Observables);
        return Spans(stabilizers, detectors) && Spans([.. stabilizers, .. observables], code.Logicals(memory));

        ImmutableArray<int>[] Supports(Func<Symptoms, ImmutableArray<int>> parities) => [.. Enumerable.Range(0, code.N)
            .SelectMany(qubit => parities(readout.SymptomsOf(dataQubits[qubit])), (qubit, parity) => (qubit, parity))
            .GroupBy(flip => flip.parity, (_, flips) => flips.Select(flip => flip.qubit).ToImmutableArray())];

        bool Spans(ImmutableArray<int>[] rows, IEnumerable<ImmutableArray<int>> others) =>
            Rank(rows) == Rank(rows.Concat(others));

        int Rank(IEnumerable<ImmutableArray<int>> rows) => new Elimination(new SparseMatrix(code.N, rows)).Rank;
    }
}
