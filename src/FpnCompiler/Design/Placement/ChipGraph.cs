using FpnCompiler.Targets;

namespace FpnCompiler.Design.Placement;

/// <summary>
/// Part of a chip, with its qubits renumbered as nodes from 0 and its calibration turned into costs. A cost is an
/// expected number of faults a round, scaled so that the median CNOT costs <see cref="Unit"/>.
/// </summary>
internal sealed class ChipGraph
{
    public const int Unit = 100;

    // Added to every error, so that a chip without calibration still prefers fewer gates, qubits and phases.
    private const double Floor = 1e-4;

    // A gate also costs the time for which other qubits wait on it, and a phase has some layers besides its
    // measurement.
    private const int WaitingPerGate = 5;
    private const int LayersPerPhase = 6;

    private readonly ushort[]?[] hops;

    /// <param name="chip">The chip.</param>
    /// <param name="qubits">The working qubits to take; at least one coupler of the chip must work.</param>
    public ChipGraph(Chip chip, IEnumerable<int> qubits)
    {
        Qubits = [.. qubits.Order()];
        hops = new ushort[]?[Count];
        ChipQubit[] nodes = [.. Qubits.Select(qubit => chip.Qubit(qubit)!)];
        double pulseNs = Median(nodes.Select(q => q.GateNs)), decay = Median(nodes.Select(DecayPerNs));
        double layerNs = pulseNs + Median(chip.Couplers.Select(c => c.GateNs));
        double phaseNs = Median(nodes.Select(q => q.ReadoutNs + q.ResetNs)) + (LayersPerPhase * layerNs);
        double Faults(Coupler c) =>
            Floor + c.Error + chip.Qubit(c.First)!.GateError + chip.Qubit(c.Second)!.GateError
                + (WaitingPerGate * decay * (c.GateNs + pulseNs));
        double typical = Median(chip.Couplers.Select(Faults));
        int Cost(double faults) => (int)Math.Clamp(Math.Round(Unit * faults / typical), 1, 200 * Unit);
        int[] Each(Func<ChipQubit, double> faults) => [.. nodes.Select(q => Cost(faults(q)))];
        double Alive(ChipQubit q) => q.ResetError + (DecayPerNs(q) * LayersPerPhase * layerNs);

        Edges =
        [
            .. Qubits.Select(qubit => chip.Neighbours(qubit)
                .Select(other => (Node: Qubits.BinarySearch(other), Cost: Cost(Faults(chip.Between(qubit, other)!))))
                .Where(edge => edge.Node >= 0).ToArray()),
        ];
        RootCost = Each(q => Alive(q) + q.ReadoutError + Floor);
        FlagCost = Each(q => Alive(q) + ((q.ReadoutError + Floor) / 3));
        ProxyCost = Each(q => Alive(q) + ((q.ReadoutError + Floor) / 4));
        PhaseCost = Each(q => (2 * Floor) + (DecayPerNs(q) * phaseNs));
        ReadoutCost = Each(q => q.ReadoutError / 3);
        LayerCost = Cost((Floor / 10) + (decay * layerNs));
    }

    public int Count => Qubits.Length;

    /// <summary>The chip's number for each node.</summary>
    public ImmutableArray<int> Qubits { get; }

    /// <summary>Each node's neighbours, with the cost of a CNOT there.</summary>
    public (int Node, int Cost)[][] Edges { get; }

    public int[] RootCost { get; }

    /// <summary>A misread flag only misleads the decoder, so its readout counts for less than a root's.</summary>
    public int[] FlagCost { get; }

    public int[] ProxyCost { get; }

    /// <summary>What a data qubit loses in one phase.</summary>
    public int[] PhaseCost { get; }

    /// <summary>A round's share of a data qubit's final readout.</summary>
    public int[] ReadoutCost { get; }

    /// <summary>What a typical qubit loses in one CNOT layer.</summary>
    public int LayerCost { get; }

    public int DataCost(int node, int phases) => ReadoutCost[node] + (phases * PhaseCost[node]);

    /// <summary>The cost of a CNOT between two nodes, or null if they are not coupled.</summary>
    public int? GateCost(int a, int b)
    {
        foreach ((int node, int cost) in Edges[a])
        {
            if (node == b)
            {
                return cost;
            }
        }

        return null;
    }

    /// <summary>The end of a random walk.</summary>
    public int Wander(int node, int steps, Random random)
    {
        for (; steps > 0; steps--)
        {
            node = Edges[node][random.Next(Edges[node].Length)].Node;
        }

        return node;
    }

    /// <summary>The number of couplers between this node and each other.</summary>
    public ushort[] Hops(int from) =>
        hops[from] ??= Distances.From(from, Count, node => Edges[node].Select(edge => edge.Node));

    /// <summary>The chance of a Pauli error in a short wait, by the twirl of T1 and T2 decay.</summary>
    private static double DecayPerNs(ChipQubit qubit) => ((0.25 / qubit.T1Us) + (0.5 / qubit.T2Us)) / 1000;

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }
}
