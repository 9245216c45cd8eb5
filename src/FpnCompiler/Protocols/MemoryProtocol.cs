using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Protocols;

/// <summary>
/// Builds a memory experiment from a round of gadgets: prepare the data qubits, run the rounds, read them out.
/// </summary>
internal sealed class MemoryProtocol
{
    private readonly CssCode code;
    private readonly RoundSchedule schedule;
    private readonly Basis memory;
    private readonly PauliOperator[] stabilizers;
    private readonly PauliOperator[] logicals;
    private readonly DetectorCoordinates[] coordinates;

    private MemoryProtocol(CssCode code, RoundSchedule schedule, Basis memory)
    {
        (this.code, this.schedule, this.memory) = (code, schedule, memory);
        stabilizers = [.. code.Stabilizers.Select(s => OnChip(s.Name, s.Basis, s.Qubits))];
        logicals = [.. code.Logicals(memory).Select((qubits, i) => OnChip($"logical {memory}{i}", memory, qubits))];

        // The X stabilizers come first, and each basis counts from 0.
        int xCount = code.Stabilizers.Count(stabilizer => stabilizer.Basis == Basis.X);
        coordinates =
        [
            .. code.Stabilizers.Select((stabilizer, i) => DetectorCoordinates.Check(
                index: stabilizer.Basis == Basis.X ? i : i - xCount,
                round: 0,
                isZ: stabilizer.Basis == Basis.Z,
                colour: code.Checks[stabilizer.Checks[0]].Colour ?? 0)),
        ];
    }

    /// <param name="code">The code.</param>
    /// <param name="schedule">A round that measures each of its checks once.</param>
    /// <param name="memory">The basis in which the data qubits are prepared and read.</param>
    /// <param name="rounds">At least 1.</param>
    /// <param name="measureProxies">
    /// Whether proxies are measured like flags. One that is neither reset nor measured would keep an error for the rest
    /// of the shot, and pass it on every round.
    /// </param>
    public static Protocol Build(CssCode code, RoundSchedule schedule, Basis memory, int rounds, bool measureProxies)
    {
        var builder = new MemoryProtocol(code, schedule, memory);
        Segment round = builder.Round(measureProxies) with { Repeats = rounds };
        return new Protocol([builder.Prepare(), round, builder.Readout()]);
    }

    private Segment Prepare()
    {
        IEnumerable<Flow> known = stabilizers.Where(s => s.Basis == memory).Select(s => new Flow([], s, []));
        IEnumerable<Flow> encoded = logicals.Select((logical, i) => new Flow([], logical, []) { Observable = i });
        return new Segment("prepare", [new Preparation(Data())], [.. known, .. encoded]);
    }

    private Segment Round(bool measureProxies)
    {
        List<Layer> layers = [];
        List<Flow> closing = [];
        int[] outcomeOfCheck = new int[code.Checks.Length];
        int recorded = 0;
        foreach ((int index, Phase phase) in schedule.Phases.Index())
        {
            AncillaUse[] measured = [.. phase.Ancillas.Where(use => use.Role != Role.Proxy || measureProxies)];
            ImmutableArray<int> discarded = [.. phase.Ancillas.Except(measured).Select(use => use.Qubit)];
            layers.Add(new Preparation(InTheirBases(phase.Ancillas)));
            layers.AddRange(phase.Layers.Select(gates => new CnotLayer(gates)));
            layers.Add(new Measurement(InTheirBases(measured)) { Discarded = discarded });
            foreach (AncillaUse use in measured)
            {
                if (use.Role == Role.Parity)
                {
                    outcomeOfCheck[use.Check] = recorded;
                }
                else
                {
                    var flag = DetectorCoordinates.Flag(use.Qubit, index, round: 0, isZ: use.Basis == Basis.Z);
                    closing.Add(new Flow([], null, [recorded]) { Detector = flag });
                }

                recorded++;
            }
        }

        // A stabilizer's outcomes both close the detector of the round before and give its value for the next.
        List<Flow> continuing = [];
        foreach ((int i, Stabilizer stabilizer) in code.Stabilizers.Index())
        {
            ImmutableArray<int> outcomes = [.. stabilizer.Checks.Select(check => outcomeOfCheck[check]).Order()];
            closing.Add(new Flow([stabilizers[i]], null, outcomes) { Detector = coordinates[i] });
            continuing.Add(new Flow([], stabilizers[i], outcomes));
        }

        continuing.AddRange(logicals.Select((logical, i) => new Flow([logical], logical, []) { Observable = i }));
        return new Segment("round", [.. layers], [.. closing.OrderBy(flow => flow.Measurements[^1]), .. continuing])
        {
            DataQubits = schedule.DataQubits,
        };
    }

    private Segment Readout()
    {
        // The record follows the code's order of qubits, so an operator's support is also its outcomes.
        List<Flow> flows = [];
        foreach ((int i, Stabilizer stabilizer) in code.Stabilizers.Index().Where(s => s.Item.Basis == memory))
        {
            flows.Add(new Flow([stabilizers[i]], null, stabilizer.Qubits) { Detector = coordinates[i] });
        }

        foreach ((int i, ImmutableArray<int> qubits) in code.Logicals(memory).Index())
        {
            flows.Add(new Flow([logicals[i]], null, qubits.Sort()) { Observable = i });
        }

        return new Segment("readout", [new Measurement(Data())], [.. flows]);
    }

    private static ImmutableArray<QubitBasis> InTheirBases(IEnumerable<AncillaUse> uses) =>
        [.. uses.Select(use => new QubitBasis(use.Qubit, use.Basis))];

    private ImmutableArray<QubitBasis> Data() =>
        [.. schedule.DataQubits.Select(qubit => new QubitBasis(qubit, memory))];

    private PauliOperator OnChip(string name, Basis basis, ImmutableArray<int> codeQubits) =>
        new(name, basis, codeQubits.Select(qubit => schedule.DataQubits[qubit]));
}
