using FpnCompiler.Codes;
using FpnCompiler.Design.MidCycle;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Emit;

/// <summary>The code and the round of a mid-cycle <c>network.json</c>. docs/mid-cycle.md gives the format.</summary>
internal static class MidCycleJson
{
    public static object Of(MidCycleDesign design)
    {
        MidCycleRound round = design.Round;
        MidCycleCode code = round.Code;
        IEnumerable<int> Indices(ImmutableArray<int> qubits) => qubits.Select(qubit => code.Qubits.BinarySearch(qubit));
        IEnumerable<IEnumerable<int>> Logicals(Basis basis) => code.Logicals[(int)basis].Select(Indices);
        return new
        {
            n = design.Code.N,
            checks = code.Checks.Select(c =>
                new { name = c.Name, basis = c.Basis.ToString(), data = Indices(c.Qubits), colour = c.Colour }),
            stabilizers = code.Stabilizers.Select(s =>
                new { name = s.Name, basis = s.Basis.ToString(), data = Indices(s.Qubits), checks = s.Checks }),
            logicals = new { x = Logicals(Basis.X), z = Logicals(Basis.Z) },
            phases = round.Steps.Select((step, index) => new
            {
                prepared = round.Prepared(index).Select(NetworkJson.Of),
                ancillas = round.Phases[index].Ancillas.Select(NetworkJson.Of),
                layers = NetworkJson.Of(round.Phases[index].Layers),
                contraction = NetworkJson.Of(step.Layers),
                readings = step.Readings.Select(reading => new
                {
                    check = reading.Check,
                    qubit = reading.Qubit,
                    pair = reading.Pair is var (a, b) ? new[] { a, b } : null,
                    tree = Tree(step, code.Checks[reading.Check]),
                }),
            }),
        };
    }

    /// <summary>The gates that fold a check, each as the qubit that it keeps and the one that it takes out.</summary>
    private static List<int[]> Tree(ContractionStep step, Check check)
    {
        HashSet<int> left = [.. check.Qubits];
        List<int[]> tree = [];
        foreach (Cnot gate in step.Layers.SelectMany(layer => layer))
        {
            (int kept, int removed) = ContractionStep.Spread(gate, check.Basis);
            if (left.Contains(kept) && left.Remove(removed))
            {
                tree.Add([kept, removed]);
            }
        }

        return tree;
    }
}
