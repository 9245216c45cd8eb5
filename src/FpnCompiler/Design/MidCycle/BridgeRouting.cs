using FpnCompiler.Codes;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.MidCycle;

/// <summary>
/// Turns contraction trees into gates on couplers. A bridge relays a CNOT and is then measured as a flag. Where its
/// CNOT would be the last of a tree, the bridge measures the pair instead, which takes two gates in place of six.
/// </summary>
internal sealed class BridgeRouting
{
    private readonly Patch patch;
    private readonly MidCycleCode code;
    private readonly HashSet<int> ofCode;
    private readonly HashSet<int> unshared;

    private BridgeRouting(Patch patch, MidCycleCode code)
    {
        (this.patch, this.code, ofCode) = (patch, code, [.. code.Qubits]);
        unshared =
        [
            .. patch.Connections.Values.SelectMany(connection => connection.Path[1..^1]).CountBy(bridge => bridge)
                .Where(uses => uses.Value == 1 && !ofCode.Contains(uses.Key)).Select(uses => uses.Key),
        ];
    }

    public static MidCycleRound Round(Contraction trees)
    {
        Patch patch = trees.Catalog.Patch;
        int[] steps = [.. Enumerable.Range(0, trees.StepCount)];
        int[] checks = [.. Enumerable.Range(0, patch.Code.Checks.Length)];
        int[] extended = Array.FindAll(checks, trees.UsesSpare);
        MidCycleCode code = extended.Aggregate(patch.Code, (less, check) => less.Extended(check, patch.Spares[check]));
        var routing = new BridgeRouting(patch, code);
        ContractionStep StepOf(int step)
        {
            int[] measured = [.. checks.Where(check => trees[step, check] is not null)];
            IEnumerable<Reading> ofSpares = extended.Index().Where(spare => trees[step, spare.Item] is null)
                .Select(spare => new Reading(checks.Length + spare.Index, patch.Spares[spare.Item]));
            return routing.Step(
                measured.SelectMany(check => trees[step, check]!.Folds),
                measured.Select(check => new Reading(check, trees[step, check]!.Root)).Concat(ofSpares));
        }

        // A step that is left with no check to read is no step.
        ImmutableArray<ContractionStep> all = [.. steps.Select(StepOf).Where(step => !step.Readings.IsEmpty)];
        return new MidCycleRound(code, all, [.. all.Select((step, i) => routing.Phase(all[i > 0 ? i - 1 : ^1], step))]);
    }

    private ContractionStep Step(IEnumerable<Fold> folds, IEnumerable<Reading> roots)
    {
        Dictionary<int, Reading> readings = roots.ToDictionary(reading => reading.Qubit);
        HashSet<int> busyLater = [];
        List<ImmutableArray<Cnot>> kept = [];
        foreach (var layer in folds.Distinct().GroupBy(f => f.Layer, f => f.Gate).OrderByDescending(layer => layer.Key))
        {
            List<Cnot> gates = [];
            foreach (Cnot gate in layer)
            {
                int[] ends = [gate.Control, gate.Target];
                bool isLast = !busyLater.Overlaps(ends);
                busyLater.UnionWith(ends);
                int[] measured = Array.FindAll(ends, readings.ContainsKey);
                ImmutableArray<int> path = patch.Between(gate.Control, gate.Target)!.Path;
                if (isLast && measured is [int root] && path is [int a, int bridge, int b]
                    && unshared.Contains(bridge) && !readings.ContainsKey(bridge))
                {
                    readings.Remove(root, out Reading reading);
                    readings[bridge] = new Reading(reading.Check, bridge, (a, b));
                }
                else
                {
                    gates.Add(gate);
                }
            }

            kept.Insert(0, [.. gates.OrderBy(gate => gate.Control)]);
        }

        return new ContractionStep(
            [.. kept.Where(layer => !layer.IsEmpty)], [.. readings.Values.OrderBy(reading => reading.Check)]);
    }

    /// <summary>The gates from the measurement of one step to that of the next, each as early as it can be.</summary>
    private Phase Phase(ContractionStep before, ContractionStep step)
    {
        Dictionary<int, AncillaUse> uses = step.Readings.ToDictionary(
            reading => reading.Qubit, r => new AncillaUse(r.Qubit, Role.Parity, code.Checks[r.Check].Basis, r.Check));
        var layers = new EarliestLayers();
        foreach (Cnot gate in WithoutPairs(before.Layers.Reverse().Concat(step.Layers).SelectMany(layer => layer)))
        {
            ImmutableArray<int> path = patch.Between(gate.Control, gate.Target)!.From(gate.Control);
            foreach (int bridge in path.Where(qubit => !ofCode.Contains(qubit)))
            {
                uses.TryAdd(bridge, new AncillaUse(bridge, Role.Flag, Basis.Z));
            }

            // A bridge that goes on to measure X on its pair is in |+>, where the dual relay leaves it.
            layers.AddRange(path is [int a, int via, int b] && !ofCode.Contains(via) && uses[via].Basis == Basis.X
                ? [new Cnot(via, b), new Cnot(a, via), new Cnot(via, b)]
                : Relay(path));
        }

        foreach (Reading reading in step.Readings)
        {
            int[] pair = reading.Pair is var (a, b) ? [a, b] : [];
            bool isX = uses[reading.Qubit].Basis == Basis.X;
            layers.AddRange(pair.OrderBy(layers.FreeFrom)
                .Select(end => isX ? new Cnot(reading.Qubit, end) : new Cnot(end, reading.Qubit)));
        }

        return new Phase([.. uses.Values.OrderBy(use => use.Qubit)], layers.ToLayers());
    }

    /// <summary>The gates without those that the same gate undoes at once.</summary>
    private static List<Cnot> WithoutPairs(IEnumerable<Cnot> gates)
    {
        static bool Meet(Cnot a, Cnot b) =>
            a.Control == b.Control || a.Control == b.Target || a.Target == b.Control || a.Target == b.Target;
        List<Cnot> kept = [];
        foreach (Cnot gate in gates)
        {
            int last = kept.FindLastIndex(other => Meet(gate, other));
            if (last >= 0 && kept[last] == gate)
            {
                kept.RemoveAt(last);
            }
            else
            {
                kept.Add(gate);
            }
        }

        return kept;
    }

    /// <summary>
    /// A CNOT along a path. A ladder of CNOTs adds every qubit of the path to its last, so a second one takes off what
    /// came from qubits of the code on the way; the others are in 0.
    /// </summary>
    private IEnumerable<Cnot> Relay(ImmutableArray<int> path)
    {
        static IEnumerable<Cnot> Ladder(IEnumerable<int> qubits)
        {
            Cnot[] rungs = [.. qubits.Zip(qubits.Skip(1), (a, b) => new Cnot(a, b))];
            return rungs.Concat(rungs.Reverse().Skip(1));
        }

        return Ladder(path).Concat(Ladder(path.Skip(1).SkipWhile(qubit => !ofCode.Contains(qubit))));
    }

    private sealed class EarliestLayers
    {
        private readonly Dictionary<int, int> freeFrom = [];
        private readonly List<(int Layer, Cnot Gate)> placed = [];

        public int FreeFrom(int qubit) => freeFrom.GetValueOrDefault(qubit);

        public void AddRange(IEnumerable<Cnot> gates)
        {
            foreach (Cnot gate in gates)
            {
                int layer = Math.Max(FreeFrom(gate.Control), FreeFrom(gate.Target));
                freeFrom[gate.Control] = freeFrom[gate.Target] = layer + 1;
                placed.Add((layer, gate));
            }
        }

        public ImmutableArray<ImmutableArray<Cnot>> ToLayers() =>
        [
            .. placed.OrderBy(entry => (entry.Layer, entry.Gate.Control))
                .GroupBy(entry => entry.Layer, (_, layer) => layer.Select(entry => entry.Gate).ToImmutableArray()),
        ];
    }
}
