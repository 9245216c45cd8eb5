using FpnCompiler.Lowering;

namespace FpnCompiler.Noise.Imported;

/// <summary>
/// Finds when each qubit's state matters: from its reset or start, up to its last use before another.
/// </summary>
internal static class Liveness
{
    /// <summary>Fills in <see cref="Moment.Starting"/>, and each step's live qubits.</summary>
    public static void Mark(List<Moment> moments)
    {
        MarkStarts(moments);
        SortedSet<int> live = [];
        for (int i = moments.Count - 1; i >= 0; i--)
        {
            Moment moment = moments[i];
            if (moment.Closes)
            {
                live.UnionWith(UsedBeforeReset(BodyEndingAt(moments, i)));
            }

            moment.Step = moment.Step with { Live = [.. live] };
            live.ExceptWith(moment.Starting);
            live.ExceptWith(moment.Actions.Where(action => action.Resets).SelectMany(action => action.Qubits));
            live.UnionWith(moment.Actions.Where(action => !action.Resets).SelectMany(action => action.Qubits));
        }
    }

    /// <summary>
    /// A qubit starts with the circuit. An ancilla that is first used between two measurements, and is read by the
    /// second, starts after the first, as in a compiled circuit: until then it rests in 0, and does not decay.
    /// </summary>
    private static void MarkStarts(List<Moment> moments)
    {
        HashSet<int> unplaced = [.. UsedBeforeReset(moments)];
        HashSet<int> usedEarlier = [];
        int phaseStart = 0;
        for (int i = 0; i < moments.Count && !moments[i].IsBlockEdge && !moments[i].Step.IsFinal; i++)
        {
            if (moments[i].Has(StepKind.Measure))
            {
                int[] ancillas =
                    [.. moments[i].QubitsOf(StepKind.Measure).Where(unplaced.Contains).Except(usedEarlier)];
                unplaced.ExceptWith(ancillas);
                moments[phaseStart].Starting.AddRange(ancillas);
                List<Moment> phase = moments[phaseStart..(i + 1)];
                usedEarlier.UnionWith(phase.SelectMany(moment => moment.Actions).SelectMany(action => action.Qubits));
                phaseStart = i;
            }
        }

        moments[0].Starting.AddRange(unplaced);
    }

    private static IEnumerable<int> UsedBeforeReset(IEnumerable<Moment> moments) => moments
        .SelectMany(moment => moment.Actions)
        .SelectMany(action => action.Qubits.Select(qubit => (Qubit: qubit, action.Resets)))
        .DistinctBy(use => use.Qubit)
        .Where(use => !use.Resets)
        .Select(use => use.Qubit);

    private static List<Moment> BodyEndingAt(List<Moment> moments, int end)
    {
        int start = end;
        int depth = 1;
        while (depth > 0)
        {
            start--;
            depth += moments[start].Closes ? 1 : 0;
            depth -= moments[start].Opens is null ? 0 : 1;
        }

        return moments[start..end];
    }
}
