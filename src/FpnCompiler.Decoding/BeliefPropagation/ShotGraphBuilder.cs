namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>Fills a <see cref="ShotGraph"/> with one basis' view of one shot.</summary>
/// <remarks>
/// Nearly all flags are quiet. They are summed out, which leaves one variable a class. A raised flag, and likewise a
/// symptom found in the other basis, becomes a fired check, with a variable for each fault that can explain it.
/// </remarks>
internal sealed class ShotGraphBuilder
{
    private readonly SplitModel model;
    private readonly int[] checkOfFlag;
    private readonly int[] extraChecks;
    private readonly bool[] isAdded;
    private BasisModel basis;
    private bool pruned;

    public ShotGraphBuilder(SplitModel model)
    {
        this.model = model;
        basis = model.Memory;
        checkOfFlag = new int[Math.Max(model.Memory.Flags.Length, model.Other.Flags.Length)];
        extraChecks = new int[checkOfFlag.Length + 1];
        isAdded = new bool[Math.Max(model.Memory.FlaggedClasses.Length, model.Other.FlaggedClasses.Length)];

        (int Checks, int Variables, int Edges) memory = LargestGraph(model.Memory), other = LargestGraph(model.Other);
        for (int half = 0; half < model.Partners.Count; half++)
        {
            (int Symptom, int Weight)[] partners = [.. model.Partners[half]];
            memory.Checks++;
            memory.Variables += 1 + partners.Length;
            memory.Edges += 1 + partners.Sum(partner => 1 + Degree(model.Memory.Symptoms[partner.Symptom]));
        }

        Graph = new ShotGraph(
            Math.Max(memory.Checks, other.Checks), Math.Max(memory.Variables, other.Variables), Math.Max(memory.Edges, other.Edges));
    }

    public ShotGraph Graph { get; }

    /// <summary>Starts a graph with the checks, classes and raised flags of a basis.</summary>
    /// <param name="of">The basis.</param>
    /// <param name="fired">By detector.</param>
    /// <param name="prune">Whether to leave out the faults behind quiet flags that the checks give no reason to suspect.</param>
    public void Begin(BasisModel of, bool[] fired, bool prune)
    {
        (basis, pruned) = (of, prune);
        Graph.Reset(basis.UnflaggedClasses);
        foreach (int detector in basis.Checks)
        {
            Graph.AddCheck(fired[detector]);
        }

        AddFlaggedClasses();
        int[] flags = basis.Flags;
        for (int flag = 0; flag < flags.Length; flag++)
        {
            checkOfFlag[flag] = fired[flags[flag]] ? Graph.AddCheck(fired: true) : -1;
        }

        for (int flag = 0; flag < flags.Length; flag++)
        {
            if (checkOfFlag[flag] >= 0)
            {
                AddFaultsOn(flag);
            }
        }
    }

    /// <summary>Adds to the memory's graph that the other basis' decoding found half of a fault.</summary>
    /// <param name="half">See <see cref="SplitModel.HalfOf"/>.</param>
    /// <param name="belief">The probability that it happened, above 0.</param>
    public void AddEvidence(int half, double belief)
    {
        ReadOnlySpan<(int Symptom, int Weight)> partners = model.Partners[half];
        if (partners.Length == 0)
        {
            return;
        }

        // The check's first variable says that no partner explains the half: it came alone, or did not happen at all.
        double mistaken = model.Halves.Odds[half] * (1 - belief) / belief;
        int check = Graph.AddCheck(fired: true);
        Graph.AddVariable([], [check], Weight.Of(model.OddsAlone[half] + mistaken), symptom: -1, observableHash: 0);
        extraChecks[0] = check;
        foreach ((int partner, int weight) in partners)
        {
            AddFault(partner, weight, extraCount: 1);
        }
    }

    private static int Degree(BasisSymptom symptom) => symptom.Checks.Length + symptom.Flags.Length;

    private static (int Checks, int Variables, int Edges) LargestGraph(BasisModel basis)
    {
        BasisSymptom[] added =
            [.. basis.FlaggedClasses.Select(c => basis.Symptoms[c.Symptom]),
                .. basis.Symptoms.Where(symptom => symptom.Flags.Length > 0)];
        ShotGraph plain = basis.UnflaggedClasses;
        return (basis.Checks.Length + basis.Flags.Length, plain.VariableCount + added.Length, plain.EdgeCount + added.Sum(Degree));
    }

    private void AddFlaggedClasses()
    {
        for (int check = 0; check < basis.Checks.Length; check++)
        {
            foreach (int c in Graph.Fired[check] || !pruned ? basis.FlaggedClassesOnCheck[check] : [])
            {
                (int index, int weight) = basis.FlaggedClasses[c];
                ref readonly BasisSymptom symptom = ref basis.Symptoms[index];
                if (!isAdded[c] && IsSuspect(symptom))
                {
                    isAdded[c] = true;
                    Graph.AddVariable(symptom.Checks, [], weight, index, symptom.ObservablesHash);
                }
            }
        }

        Array.Clear(isAdded);
    }

    private void AddFaultsOn(int flag)
    {
        foreach (int index in basis.SymptomsOnFlag[flag])
        {
            // A symptom on several raised flags is added at the first of them.
            int[] flags = basis.Symptoms[index].Flags;
            int first = 0;
            while (checkOfFlag[flags[first]] < 0)
            {
                first++;
            }

            if (flags[first] == flag)
            {
                AddFault(index, basis.Symptoms[index].Weight, extraCount: 0);
            }
        }
    }

    private void AddFault(int index, int weight, int extraCount)
    {
        ref readonly BasisSymptom symptom = ref basis.Symptoms[index];
        bool hidden = false;
        foreach (int flag in symptom.Flags)
        {
            if (checkOfFlag[flag] >= 0)
            {
                extraChecks[extraCount++] = checkOfFlag[flag];
            }
            else
            {
                weight += basis.QuietFlagWeights[flag];
                hidden = true;
            }
        }

        if (!hidden || IsSuspect(symptom))
        {
            Graph.AddVariable(symptom.Checks, extraChecks.AsSpan(0, extraCount), weight, index, symptom.ObservablesHash);
        }
    }

    private bool IsSuspect(in BasisSymptom symptom)
    {
        bool[] fired = Graph.Fired;
        int count = 0;
        foreach (int check in symptom.Checks)
        {
            count += fired[check] ? 1 : 0;
        }

        return !pruned || 2 * count >= symptom.Checks.Length;
    }
}
