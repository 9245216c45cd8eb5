using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Files;
using FpnCompiler.Noise;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Selection;

/// <summary>
/// Looks among the schedules of one depth for fewer and less likely light logical errors. The order of the gates on a
/// data qubit decides whether its errors are seen in one round or across two, and so which of them can line up.
/// Simulated annealing retimes a gadget or a chain of gates, within the gate orders that keep the distance.
/// </summary>
internal sealed class Retiming
{
    // The edges' values are found afresh for each pass, as they hold only for small changes.
    private const int Passes = 4;
    private const double MovesPerGadget = 1500;
    private const int ChainsPerShuffle = 6;

    // Codes whose checks weigh more than this in all are left as they are.
    private const int MostContacts = 4000;

    // More gadgets than this share the same number of moves.
    private const int MostGadgets = 200;

    // The first temperature, in one gadget's share of the estimate. Each pass starts at half that of the last.
    private const double Heat = 1;

    // Of the 15 errors of a CNOT, 4 act on each memory as one on the control, 4 as one on the target, and 4 as both.
    private const double ShareOfGateError = 4.0 / 15;

    private readonly PhaseProblem problem;
    private readonly ConflictSearch search;
    private readonly Memory[] memories;
    private readonly double chance;
    private readonly int depth;

    // The times before the move that is being tried.
    private readonly int[] kept;

    private Retiming(GadgetDesign design, PhaseProblem problem, ConflictSearch search, Judge judge)
    {
        (this.problem, this.search) = (problem, search);
        (kept, depth) = ([.. search.Times], problem.Depth(search.Times));
        chance = ShareOfGateError * NoiseModel.Of(design.Target, judge.P).Entangler(0, 1);
        memories = InParallel.Map(Enum.GetValues<Basis>(), basis =>
        {
            var graph = new FaultGraph(judge.Model(design, basis, EdgeValues.Rounds), basis);
            var faults = new GateFaults(design.Network, problem, basis);
            int distance = judge.CodeDistanceIn(basis);
            Symptom[][] symptoms = [.. problem.Gadgets.Select((_, gadget) => faults.Of(gadget, search.Times))];
            double estimate = RateEstimate.Of(graph, distance).Paths ?? 0;
            var values = new EdgeValues(graph, distance);
            foreach (Symptom flagged in symptoms.SelectMany(own => own).Where(symptom => symptom.Flags != 0))
            {
                values.Add(flagged, chance);
            }

            return new Memory(estimate, values, faults, symptoms);
        });
    }

    /// <summary>
    /// A better schedule for gadgets that run in one phase on a designed chip, in a code whose logical operators are
    /// cycles; null if that is not the design, or none is found.
    /// </summary>
    public static Entry? Of(Entry entry, Judge judge)
    {
        int contacts = judge.Code.Checks.Sum(check => check.Qubits.Length);
        if (entry.Design is not GadgetDesign { Network.PhaseCount: 1, Target.Chip: null } design
            || entry.Estimate.Paths is null || judge.Rounds == 1 || contacts > judge.Options.Effort * MostContacts
            || !new FaultGraph(judge.Model(design, Basis.Z, rounds: 1), Basis.Z).HasClosedLogical())
        {
            return null;
        }

        using Progress? stage = Progress.Begin("retiming the gadgets");
        var problem = new PhaseProblem(design.Network, phase: 0);
        int[]? times = problem.HasSharedFlags ? null : ShallowScheduler.Run(problem, judge.Options.Effort);
        if (times is null || !ConflictSearch.Supports(problem, problem.Depth(times)))
        {
            return null;
        }

        var search = new ConflictSearch(problem, times, problem.Depth(times));
        GadgetDesign Present() =>
            design with { Round = Scheduler.Run(design.Network, _ => search.Times, cancelPairs: true) };
        Entry best = entry;
        for (int pass = 0; pass < Passes; pass++)
        {
            new Retiming(Present(), problem, search, judge).Anneal(judge, Heat / (1 << pass), new Random(pass));
            ScheduleInvariants.Check(design.Code, Present().Schedule);
            Entry retimed = judge.Enter($"{entry.Origin} retimed", Present());
            best = best.Trails(retimed, 1) ? retimed : best;
        }

        return best == entry ? null : best;
    }

    private void Anneal(Judge judge, double heat, Random random)
    {
        (double x, double z) = (memories[0].Estimate, memories[1].Estimate);
        double firstTemperature = heat * judge.Score(x, z) / problem.Gadgets.Length;
        double moves = judge.Effort * MovesPerGadget * Math.Min(problem.Gadgets.Length, MostGadgets);
        for (int move = 0; move < moves; move++)
        {
            int[] gadgets = random.Next(ChainsPerShuffle + 1) == 0 ? Shuffled(random) : Exchanged(random);
            double riseX = gadgets.Sum(gadget => Update(memories[0], gadget));
            double riseZ = gadgets.Sum(gadget => Update(memories[1], gadget));
            double allowed = -firstTemperature * (1 - (move / moves)) * Math.Log(1 - random.NextDouble());
            if (judge.Score(x + riseX, z + riseZ) - judge.Score(x, z) <= allowed)
            {
                (x, z) = (x + riseX, z + riseZ);
                Array.ForEach(gadgets, gadget => Copy(gadget, search.Times, kept));
                continue;
            }

            Array.ForEach(gadgets, gadget => search.SetTimes(gadget, kept));
            foreach (Memory memory in memories)
            {
                Array.ForEach(gadgets, gadget => Update(memory, gadget));
            }
        }
    }

    /// <summary>Tries other times for one gadget, and gives the gadgets that changed.</summary>
    private int[] Shuffled(Random random)
    {
        int gadget = random.Next(problem.Gadgets.Length);
        return search.TryShuffle(gadget) ? [gadget] : [];
    }

    /// <summary>Tries another layer for one gate, and gives the gadgets that changed.</summary>
    private int[] Exchanged(Random random)
    {
        List<int> chain = KempeChain.Exchange(problem, kept, depth, random.Next(kept.Length), random.Next(depth));
        int[] gadgets = [.. chain.Select(gate => problem.GadgetOf[gate]).Distinct()];
        int[] before = [.. chain.Select(gate => search.Times[gate])];
        Array.ForEach(gadgets, gadget => search.SetTimes(gadget, kept));
        foreach ((int gate, int time) in chain.Zip(before))
        {
            kept[gate] = time;
        }

        return gadgets;
    }

    private void Copy(int gadget, int[] from, int[] to)
    {
        foreach (int gate in problem.GatesOf[gadget])
        {
            to[gate] = from[gate];
        }
    }

    /// <summary>Takes in a gadget's new times, and gives the rise of a memory's estimate.</summary>
    private double Update(Memory memory, int gadget)
    {
        IEnumerable<int> crossed = problem.CrossingsOf[gadget].Select(index => problem.Crossings[index])
            .Select(crossing => crossing.X == gadget ? crossing.Z : crossing.X);
        double rise = 0;
        foreach (int affected in crossed.Append(gadget))
        {
            Symptom[] before = memory.Symptoms[affected];
            Symptom[] after = memory.Faults.Of(affected, search.Times);
            for (int i = 0; i < after.Length; i++)
            {
                if (before[i] != after[i])
                {
                    rise += memory.Values.Add(after[i], chance);
                    rise += memory.Values.Add(before[i], -chance);
                }
            }

            memory.Symptoms[affected] = after;
        }

        return EdgeValues.Rounds * rise;
    }

    /// <summary>A memory's estimate before the pass, and the present symptoms of each gadget's faults.</summary>
    private sealed record Memory(double Estimate, EdgeValues Values, GateFaults Faults, Symptom[][] Symptoms);
}
