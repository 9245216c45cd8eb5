using FpnCompiler.Circuits;
using FpnCompiler.Lowering;
using FpnCompiler.Targets;

namespace FpnCompiler.Noise.Imported;

/// <summary>
/// Finds rounds and their data qubits, for a target whose decoherence comes once a round. docs/noise.md has the rules.
/// </summary>
internal static class RoundFinder
{
    /// <summary>
    /// The rounds, in the order of the text. Each gains an empty moment after its preparation, whose step opens it.
    /// </summary>
    public static List<(List<Moment> Moments, Round Round)> Of(List<Moment> moments, Target target)
    {
        // With other gates, an H on each side of a wait is only how the CNOTs before and after it are written.
        bool isCx = target.TwoQubitGate == TwoQubitGate.Cx;
        if (isCx)
        {
            MarkRotated([.. moments.Where(moment => !moment.IsBlockEdge)]);
        }

        List<List<Moment>> stretches = Cut(moments);
        List<ImmutableArray<int>> carried = Carried(stretches);

        // In a single round nothing tells data qubits from ancillas.
        ImmutableArray<int> data = carried.FirstOrDefault(
            qubits => !qubits.IsEmpty, [.. moments.SelectMany(moment => moment.Step.Live).Distinct().Order()]);
        List<(List<Moment>, Round)> rounds = [];
        foreach ((int index, List<Moment> stretch) in stretches.Index())
        {
            // A readout after the last round is no round, and a compiled circuit's takes no time of its own.
            bool isReadout =
                index > 0 && stretch.Any(m => m.Step.IsFinal) && !stretch.Any(m => m.Has(StepKind.TwoQubit));
            var opening = new Moment { Step = new Step(StepKind.Start, [], [], 0) { OpensRound = true } };
            stretch.Insert(PreparationLength(stretch, isCx), opening);
            ImmutableArray<Step> steps =
                [.. stretch.Where(moment => !moment.IsBlockEdge).Select(moment => moment.Step)];
            rounds.Add((stretch, new Round(steps, 1, isReadout ? [] : data)));
            data = carried[index].IsEmpty ? data : carried[index];
        }

        return rounds;
    }

    /// <summary>The moments that begin a round: its resets and, with cx, the changes of basis after them.</summary>
    private static int PreparationLength(List<Moment> stretch, bool isCx)
    {
        static bool Prepares(Application action) => action.Resets || action.Source.Tag == MomentReader.NoiselessTag;
        int length = stretch.FindLastIndex(moment => moment.IsBlockEdge) + 1;
        length += stretch.Skip(length).TakeWhile(moment => !moment.IsPause && moment.Actions.All(Prepares)).Count();
        return isCx && length < stretch.Count && stretch[length].HasOnly(StepKind.OneQubit) ? length + 1 : length;
    }

    /// <summary>
    /// The moments in stretches. Within one, nothing that takes time comes before the edge of a block.
    /// </summary>
    private static List<List<Moment>> Cut(List<Moment> moments)
    {
        bool hasShifts = moments.SelectMany(m => m.Pieces).Any(piece => piece.Source.Gate == Gate.ShiftCoords);
        List<List<Moment>> stretches = [[]];
        bool hasMeasured = false;
        bool hasLength = false;
        foreach (Moment moment in moments)
        {
            bool isMarked = hasShifts ? moment.FollowsShift : moment.Pieces.Count > 0 && !moment.EndsEcho;
            if ((moment.IsBlockEdge && hasLength) || (isMarked && hasMeasured))
            {
                stretches.Add([]);
                (hasMeasured, hasLength) = (false, false);
            }

            stretches[^1].Add(moment);
            hasMeasured |= moment.Has(StepKind.Measure);
            hasLength |= moment.Step.Ns > 0;
        }

        return stretches;
    }

    /// <summary>
    /// For each stretch that measures, the qubits that carry a state past its end, other than outcomes.
    /// </summary>
    private static List<ImmutableArray<int>> Carried(List<List<Moment>> stretches)
    {
        HashSet<int> resting = [];
        List<ImmutableArray<int>> carried = [];
        foreach (List<Moment> stretch in stretches)
        {
            foreach (Application action in stretch.SelectMany(moment => moment.Actions))
            {
                bool rests = action.Resets || action is { Kind: StepKind.Measure, IsFree: false };
                resting.ExceptWith(action.Qubits);
                resting.UnionWith(rests ? action.Qubits : []);
            }

            bool measures = stretch.Any(moment => moment.Has(StepKind.Measure));
            carried.Add(measures ? [.. stretch[^1].Step.Live.Except(resting)] : []);
        }

        return carried;
    }

    /// <summary>Finds the qubits that wait out a measurement, and any resets after it, between two H gates.</summary>
    private static void MarkRotated(List<Moment> moments)
    {
        foreach (int first in Enumerable.Range(1, moments.Count - 1).Where(i => moments[i].Has(StepKind.Measure)))
        {
            int after = moments.FindIndex(first + 1, moment => !moment.Has(StepKind.Reset) && !moment.EndsEcho);
            if (after < 0)
            {
                continue;
            }

            List<Moment> waits = moments[first..after];
            ImmutableArray<int> rotated =
            [
                .. moments[first - 1].QubitsOf(Gate.H).Intersect(moments[after].QubitsOf(Gate.H))
                    .Except(waits.SelectMany(wait => wait.QubitsOf(StepKind.Measure)))
                    .Except(waits.SelectMany(wait => wait.QubitsOf(StepKind.Reset))),
            ];
            waits.ForEach(wait => wait.Step = wait.Step with { Rotated = rotated });
        }
    }
}
