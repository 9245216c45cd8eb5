using FpnCompiler.Algorithms.Algebra;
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
    /// <param name="fused">What the outcomes mean, if the round's one phase was fused from several.</param>
    public static Protocol Build(
        CssCode code, RoundSchedule schedule, Basis memory, int rounds, bool measureProxies,
        FusedOutcomes? fused = null)
    {
        var builder = new MemoryProtocol(code, schedule, memory);
        Segment round = builder.Round(measureProxies, fused) with { Repeats = rounds };
        return new Protocol([builder.Prepare(), round, builder.Readout()]);
    }

    private Segment Prepare()
    {
        IEnumerable<Flow> known = stabilizers.Where(s => s.Basis == memory).Select(s => new Flow([], s, []));
        IEnumerable<Flow> encoded = logicals.Select((logical, i) => new Flow([], logical, []) { Observable = i });
        return new Segment("prepare", [new Preparation(Data())], [.. known, .. encoded]);
    }

    private Segment Round(bool measureProxies, FusedOutcomes? fused)
    {
        List<Layer> layers = [];
        List<Flow> closing = [];
        int[] outcomeOfCheck = new int[code.Checks.Length];
        Dictionary<int, int> outcomeOfQubit = [];
        int recorded = 0;
        foreach ((int index, Phase phase) in schedule.Phases.Index())
        {
            AncillaUse[] measured = [.. phase.Ancillas.Where(use => use.Role != Role.Proxy || measureProxies)];
            layers.AddRange(LayersOf(phase, measured));
            foreach (AncillaUse use in measured)
            {
                outcomeOfQubit[use.Qubit] = recorded;
                if (use.Role == Role.Parity)
                {
                    outcomeOfCheck[use.Check] = recorded;
                }
                else
                {
                    closing.Add(new Flow([], null, [recorded]) { Detector = FlagCoordinates(use, index) });
                }

                recorded++;
            }
        }

        ImmutableArray<int> Outcomes(ImmutableArray<int> ancillas) =>
            [.. ancillas.Select(qubit => outcomeOfQubit[qubit]).Order()];
        ImmutableArray<int> Flipping(PauliOperator data) => Outcomes(fused?.Flipping(data.Qubits, data.Basis) ?? []);

        // A stabilizer's outcomes both close the detector of the round before and give its value for the next.
        List<Flow> continuing = [];
        foreach ((int i, Stabilizer stabilizer) in code.Stabilizers.Index())
        {
            ImmutableArray<int> outcomes = fused is null
                ? [.. stabilizer.Checks.Select(check => outcomeOfCheck[check]).Order()]
                : Outcomes(fused.OfChecks(stabilizer.Checks));
            closing.Add(new Flow([stabilizers[i]], null, outcomes) { Detector = coordinates[i] });
            continuing.Add(new Flow([], stabilizers[i], SparseMatrix.Sum([.. outcomes, .. Flipping(stabilizers[i])])));
        }

        continuing.AddRange(
            logicals.Select((logical, i) => new Flow([logical], logical, Flipping(logical)) { Observable = i }));
        return new Segment("round", [.. layers], [.. closing.OrderBy(flow => flow.Measurements[^1]), .. continuing])
        {
            DataQubits = schedule.DataQubits,
        };
    }

    private static IEnumerable<Layer> LayersOf(Phase phase, AncillaUse[] measured)
    {
        yield return new Preparation([.. phase.Ancillas.Select(use => new QubitBasis(use.Qubit, use.Basis))]);
        foreach ((int index, ImmutableArray<Cnot> gates) in phase.Layers.Index())
        {
            if (phase.HadamardsBefore(index) is { IsEmpty: false } qubits)
            {
                yield return new HadamardLayer(qubits);
            }

            yield return new CnotLayer(gates);
        }

        yield return new Measurement([.. measured.Select(use => new QubitBasis(use.Qubit, phase.MeasuredBasis(use)))])
        {
            Discarded = [.. phase.Ancillas.Except(measured).Select(use => use.Qubit)],
        };
    }

    /// <summary>A flag that gets an H watches errors of both types, so it gives no basis.</summary>
    private DetectorCoordinates FlagCoordinates(AncillaUse use, int phase)
    {
        var flag = DetectorCoordinates.Flag(use.Qubit, phase, round: 0, isZ: use.Basis == Basis.Z);
        return schedule.Phases[phase].HadamardsOn(use.Qubit) == 0 ? flag : flag with { IsZ = null };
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

    private ImmutableArray<QubitBasis> Data() =>
        [.. schedule.DataQubits.Select(qubit => new QubitBasis(qubit, memory))];

    private PauliOperator OnChip(string name, Basis basis, ImmutableArray<int> codeQubits) =>
        new(name, basis, codeQubits.Select(qubit => schedule.DataQubits[qubit]));
}
