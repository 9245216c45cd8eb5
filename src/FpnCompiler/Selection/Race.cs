using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Files;

namespace FpnCompiler.Selection;

/// <summary>
/// Finds the finalist with the lowest score by sampling in stages, and drops those that fall clearly behind (racing;
/// Maron and Moore, 1993).
/// </summary>
/// <param name="judge">The experiment and the score.</param>
/// <param name="contenders">The finalists that may win, the most promising first; at least one.</param>
/// <param name="work">The budget; see <see cref="MemorySampler"/>.</param>
internal sealed class Race(Judge judge, IReadOnlyList<Finalist> contenders, double work)
{
    private const int Stages = 8;

    // The first stage is short, and p is settled by repeating it on the first few contenders.
    private const int Pilots = 3;
    private const double FirstStageShare = 1.0 / 16;
    private const long FirstStageFailures = 300;

    // These tell apart rates that differ by about 20% and by about 5%.
    private const long LeastFailures = 300;
    private const long MostFailures = 4800;

    // In standard deviations. The first is large because the test is made at every stage.
    private const double DroppingLead = 3;
    private const double ClearLead = 2;

    // Nearer to threshold, the order of two designs says little of their order at low p.
    private const double MostRaisedRate = 0.01;
    private const int MostRaises = 5;
    private const double LeastRaise = 1.25;
    private const double MostRaise = 2;

    // A few slow shots cannot show that a threshold is near, so p also stops where checks fire this often. Surface,
    // colour and bicycle codes have their thresholds above that. If a raise still brings this rate, it is taken back.
    private const double MostDetectionFraction = 0.1;
    private const double OvershotRate = 0.1;

    // A circuit that gives up any distance must win by this factor.
    private const double WorthOfDistance = 1.15;

    private readonly Dictionary<Finalist, MemorySampler> samplers = [];
    private ulong seeds;

    /// <summary>The physical error rate of the finalists' counts.</summary>
    public double P { get; private set; } = judge.P;

    /// <summary>Runs the race, and gives its winner.</summary>
    /// <param name="others">Finalists that cannot win, and are sampled in the first stage for comparison.</param>
    public Finalist Run(IReadOnlyList<Finalist> others)
    {
        double firstWork = FirstStageShare * work / contenders.Count;
        SettleP([.. contenders.Take(Pilots)], others, firstWork);
        RunStage([.. contenders.Skip(Pilots), .. others], firstWork, FirstStageFailures);
        Finalist[] running = Survivors(contenders);
        for (int stage = 1; stage < Stages && running.Length > 1 && MayTellApart(running); stage++)
        {
            RunStage(running, work / Stages / running.Length, Math.Min(MostFailures, FirstStageFailures << stage));
            running = Survivors(running);
        }

        foreach (Finalist finalist in contenders.Where(finalist => Handicap(finalist) > 1))
        {
            finalist.Note = $"lower distance, so its rate counts {Handicap(finalist):G3} times";
        }

        return WinnerAmong(running);
    }

    /// <summary>Of sampled finalists not clearly behind, those of greatest distance go to a tie-break.</summary>
    public Finalist WinnerAmong(IReadOnlyList<Finalist> finalists)
    {
        Finalist leader = finalists.MinBy(Score)!;
        Finalist[] close = [.. finalists.Where(finalist => Lead(leader, finalist) < ClearLead)];
        int greatest = close.Max(finalist => finalist.BothDistances);
        return TieBreak.Among([.. close.Where(finalist => finalist.BothDistances == greatest)], Score);
    }

    /// <summary>Runs the pilots' first stage, at a p that is raised until they fail often enough.</summary>
    private void SettleP(Finalist[] pilots, IReadOnlyList<Finalist> others, double workEach)
    {
        void RunAt(double p)
        {
            P = p;
            samplers.Clear();
            RunStage(pilots, workEach, FirstStageFailures);
        }

        RunAt(judge.P);
        for (int raises = 0; raises < MostRaises && RaisedP(pilots, others) is { } raised; raises++)
        {
            double before = P;
            RunAt(raised);
            if (Total(pilots).Mean.Value > OvershotRate)
            {
                RunAt(before);
                return;
            }
        }
    }

    private static MemoryCounts Total(Finalist[] finalists) =>
        finalists.Select(finalist => finalist.Counts).Aggregate((a, b) => a + b);

    /// <summary>How many times the work that these finalists have had the whole budget is.</summary>
    private double BudgetOverSpent(Finalist[] finalists) => work / finalists.Sum(finalist => samplers[finalist].Work);

    /// <summary>A race that would give fewer failures than the estimate is worth is not worth its time.</summary>
    private bool MayTellApart(Finalist[] running) =>
        (Total(running).Failures + 1) * BudgetOverSpent(running) > TieBreak.WorthOfEstimate;

    private void RunStage(IReadOnlyList<Finalist> finalists, double workEach, long failures)
    {
        foreach (Finalist finalist in finalists)
        {
            using Progress? stage = Progress.Begin($"sampling {finalist.Name}");
            if (!samplers.TryGetValue(finalist, out MemorySampler? sampler))
            {
                seeds++;
                samplers[finalist] = sampler = new MemorySampler(finalist.Compilation, P, seeds, judge.OnlyMemory);
            }

            sampler.Run(workEach, failures);
            finalist.Counts = sampler.Counts;
        }
    }

    private Finalist[] Survivors(IReadOnlyList<Finalist> running)
    {
        Finalist leader = running.MinBy(Score)!;
        return [.. running.Where(finalist => Lead(leader, finalist) < DroppingLead)];
    }

    /// <summary>A higher p, if the pilots would fail too seldom at this one and the noise model allows it.</summary>
    private double? RaisedP(Finalist[] pilots, IReadOnlyList<Finalist> others)
    {
        MemoryCounts counts = Total(pilots);
        double expected = counts.Failures * BudgetOverSpent(pilots) / pilots.Length;
        if (contenders.Count == 1 || expected >= LeastFailures || counts.Mean.Value > MostRaisedRate)
        {
            return null;
        }

        // Failures grow about as p to the power of half the distance.
        (int x, int z) = pilots[0].Distance;
        int distance = judge.OnlyMemory is null ? Math.Min(x, z) : Math.Max(x, z);
        double needed = Math.Pow(2 * LeastFailures / expected, 2.0 / distance);
        double raised = P * Math.Clamp(needed, LeastRaise, Math.Max(MostRaise, Target.CalibratedP / P));
        double highest = judge.P * MostDetectionFraction / pilots.Max(pilot => pilot.Entry.Estimate.DetectionFraction);
        if (highest < LeastRaise * P)
        {
            return null;
        }

        raised = Numbers.Significant(Math.Min(raised, highest), 2);
        return contenders.Concat(others).All(finalist => HasNoiseAt(finalist, raised)) ? raised : null;
    }

    private static bool HasNoiseAt(Finalist finalist, double p)
    {
        try
        {
            finalist.Compilation.Experiment(Basis.Z).ForSampling(p);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private double Score(Finalist finalist) => Handicap(finalist) * Smoothed(finalist.Counts);

    /// <summary>Half a failure more, so that no failure in few shots does not pass for a rate of 0.</summary>
    private double Smoothed(MemoryCounts counts) =>
        judge.Score(counts.FailuresX + 0.25, counts.FailuresZ + 0.25) / counts.Shots;

    /// <summary>
    /// A raised p flatters a low distance. On the way down to the true p, each unit of distance that a finalist lacks
    /// can cost it a factor of the two rates' ratio, and it is charged that in full. The default pays nothing
    /// more, so that no design with a higher rate replaces it.
    /// </summary>
    private double Handicap(Finalist finalist)
    {
        int lacking = contenders.Max(
            other => Math.Max(other.Distance.X - finalist.Distance.X, other.Distance.Z - finalist.Distance.Z));
        double margin = lacking > 0 && !finalist.Entry.IsDefault ? WorthOfDistance : 1;
        return margin * Math.Pow(P / judge.P, lacking);
    }

    /// <summary>By how many standard deviations one finalist's score is below another's.</summary>
    private double Lead(Finalist ahead, Finalist behind)
    {
        static double Variance(Finalist finalist) => 1 / (finalist.Counts.Failures + 0.5);
        return Math.Log(Score(behind) / Score(ahead)) / Math.Sqrt(Variance(ahead) + Variance(behind));
    }
}
