using FpnCompiler.Circuits;
using FpnCompiler.Codes;

namespace FpnCompiler.Protocols;

/// <summary>
/// An experiment on physical qubits, before native gates and noise. Nothing after it knows what designed it.
/// </summary>
/// <param name="Segments">Its segments, in time order. All but the first and the last are rounds.</param>
internal sealed record Protocol(ImmutableArray<Segment> Segments)
{
    /// <summary>The physical qubits in use, ascending.</summary>
    public ImmutableArray<int> Qubits() =>
    [
        .. Segments.SelectMany(segment => segment.Layers).OfType<Preparation>()
            .SelectMany(layer => layer.Qubits).Select(prepared => prepared.Qubit).Distinct().Order(),
    ];
}

/// <summary>Layers of operations, and the flows that they are declared to have.</summary>
/// <param name="Name">Its name in files and messages, and that of the register of its outcomes.</param>
/// <param name="Layers">What is done, in time order.</param>
/// <param name="Flows">Detectors are numbered in the order of the flows that close them.</param>
internal sealed record Segment(string Name, ImmutableArray<Layer> Layers, ImmutableArray<Flow> Flows)
{
    /// <summary>How many times it runs, one straight after another.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>
    /// In a round, the qubits that carry the encoded state through it. Empty in a preparation or a readout.
    /// </summary>
    public ImmutableArray<int> DataQubits { get; init; } = [];

    public bool IsRound => !DataQubits.IsEmpty;

    public int MeasurementCount => Layers.OfType<Measurement>().Sum(layer => layer.Qubits.Length);
}

/// <summary>
/// A stabilizer flow (McEwen, Bacon and Gidney, arXiv:2302.02192): without faults, the value of the output after a
/// segment is that of the inputs before it, times some of its outcomes.
/// </summary>
/// <param name="Inputs">Outputs of the segment before, whose product comes in.</param>
/// <param name="Output">The operator that goes out, or null if the flow closes a detector or an observable.</param>
/// <param name="Measurements">Ascending positions in the segment's own record.</param>
internal sealed record Flow(
    ImmutableArray<PauliOperator> Inputs, PauliOperator? Output, ImmutableArray<int> Measurements)
{
    /// <summary>The coordinates of the detector that it closes, with the segment's own time as round 0.</summary>
    public DetectorCoordinates? Detector { get; init; }

    /// <summary>The observable that it carries or closes.</summary>
    public int? Observable { get; init; }
}

/// <summary>X or Z on each of some physical qubits. Flows are joined where they hold the same instance.</summary>
internal sealed class PauliOperator(string name, Basis basis, IEnumerable<int> qubits)
{
    public string Name { get; } = name;

    public Basis Basis { get; } = basis;

    public ImmutableArray<int> Qubits { get; } = [.. qubits];
}
