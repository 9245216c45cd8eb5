using System.Numerics;
using FpnCompiler.Design.Passes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>A face and the gadget chosen for it so far. Errors on it are masks over its qubits.</summary>
/// <param name="face">The face.</param>
/// <param name="shared">The flags that it shares with other faces.</param>
/// <param name="size">The size to start from.</param>
/// <param name="detectorsAt">For each data qubit, the stabilizers that detect this face's hook errors on it.</param>
internal sealed class GadgetChoice(Face face, PairFlag[] shared, GadgetSize size, ILookup<int, int> detectorsAt)
{
    // Risks, in the unit of Shortcut.Risk. The first keeps depth in the score of a gadget with no hook errors.
    private const double LeastRisk = 0.01;

    // Flagged hooks cost no distance, yet scattering them too lowers the error rate.
    private const double FlaggedHookRisk = 0.05;

    // Each detector that an error trips halves its risk, up to the most that a shift can.
    private const int MostDetectors = 30;

    // Without a table each step takes a minimum cut for each requirement.
    private const int MostStepsWithoutTable = 200;

    // A climb that has closed a ring's gaps cannot turn the gadget on it, so only restarts do.
    private const int RestartsOnRing = 12;
    private const int RestartsWithRequirements = 6;

    private readonly int[] firstPositions =
        [.. shared.SelectMany(flag => flag.Qubits).Union(face.Qubits).Select(qubit => face.Qubits.IndexOf(qubit))];

    public Face Face => face;

    public PairFlag[] Shared => shared;

    public GadgetSize Size { get; set; } = size;

    public Arrangement Arrangement { get; set; } = null!;

    /// <summary>If it is given, an arrangement of a template with a table must leave no gaps in it.</summary>
    public FaceRing? Ring { get; set; }

    /// <summary>The minimum cuts that arranging has taken so far, each counted as the face's weight.</summary>
    public long CutWork { get; private set; }

    /// <summary>How many detectors each error trips. Only templates that have a table ask.</summary>
    private byte[] SyndromeWeights => field ??= CountSyndromes();

    /// <summary>The shared ancilla that touches a data qubit, if one does.</summary>
    public int? SharedAncillaAt(int qubit) =>
        shared.Where(flag => flag.Qubits.Contains(qubit)).Select(flag => (int?)flag.Flag).FirstOrDefault();

    /// <summary>The least risky arrangement found. The ring is given up if no template fits it.</summary>
    public Arrangement ArrangeFreely(ImmutableArray<GadgetTemplate> templates, Random random)
    {
        if (Arrange(templates, [], random) is { } found)
        {
            return found;
        }

        Ring = null;
        return Arrange(templates, [], random)!;
    }

    /// <summary>The least risky arrangement found that meets the requirements, or null.</summary>
    public Arrangement? Arrange(IEnumerable<GadgetTemplate> templates, FaultRequirement[] requirements, Random random)
    {
        Arrangement? best = null;
        (int, double) least = default;
        foreach (GadgetTemplate template in templates)
        {
            // A template that allows several orders wins outright: it is only offered where depth is the aim.
            int freedom = template.Gadget.Orders.Sum(order => order.FurtherPrefixes);
            int restarts = !template.HasTable ? 1
                : Ring is not null ? RestartsOnRing
                : requirements.Length > 0 ? RestartsWithRequirements
                : 1;
            for (int restart = 0; restart < restarts; restart++)
            {
                var trial = new Arrangement(template, [.. firstPositions]);
                (int missing, double risk) = Climb(trial, requirements, random);
                (int, double) rank = (-freedom, risk * TemplateLibrary.DepthFactor(template));
                if (missing == 0 && (best is null || rank.CompareTo(least) < 0))
                {
                    (best, least) = (trial, rank);
                }
            }
        }

        return best;
    }

    /// <summary>The gadget on physical qubits, with its own ancillas numbered from the one given.</summary>
    public Gadget ToGadget(int firstAncilla)
    {
        Gadget template = Arrangement.Template.Relaxed;
        int Data(int slot) => Face.Qubits[Arrangement.Positions[slot]];
        Dictionary<int, int> ancillas =
            template.Contacts.Where(c => c.Data < 2 * Size.Shared).DistinctBy(c => c.Ancilla)
            .ToDictionary(c => c.Ancilla, c => SharedAncillaAt(Data(c.Data))!.Value);
        foreach (int ancilla in template.Ancillas.Where(ancilla => !ancillas.ContainsKey(ancilla)))
        {
            ancillas[ancilla] = firstAncilla++;
        }

        return template.Renamed(qubit => qubit < Size.Weight ? Data(qubit) : ancillas[qubit]);
    }

    /// <summary>Undoes <see cref="ToGadget"/>: how a template lies here, or null if the gadget is another.</summary>
    public Arrangement? Match(GadgetTemplate template, Gadget gadget)
    {
        Dictionary<int, int> qubitOf = template.Gadget.Ancillas.Zip(gadget.Ancillas)
            .Concat(template.Gadget.Contacts.Zip(gadget.Contacts, (slot, contact) => (slot.Data, contact.Data)))
            .ToDictionary();
        int[] positions = [.. Enumerable.Range(0, Size.Weight).Select(slot => Face.Qubits.IndexOf(qubitOf[slot]))];
        bool IsSame(GateOrder ours, GateOrder theirs) =>
            ours.Renamed(qubit => qubitOf[qubit]).Moves.SequenceEqual(theirs.Moves)
                && ours.Prefixes.SetEquals(theirs.Prefixes);
        bool HoldsSharedPair(int pair) =>
            SharedAncillaAt(qubitOf[2 * pair]) is int ancilla && ancilla == SharedAncillaAt(qubitOf[(2 * pair) + 1]);

        ImmutableArray<GateOrder> orders = template.Relaxed.Orders;
        bool matches = orders.Length == gadget.Orders.Length && orders.Zip(gadget.Orders, IsSame).All(same => same)
            && Enumerable.Range(0, Size.Shared).All(HoldsSharedPair);
        return matches ? new Arrangement(template, positions) : null;
    }

    /// <summary>Shuffles the trial's positions, and then keeps each swap that makes its score no worse.</summary>
    private (int Missing, double Risk) Climb(Arrangement trial, FaultRequirement[] requirements, Random random)
    {
        int weight = Size.Weight;
        for (int shuffle = 0; shuffle < 2 * weight; shuffle++)
        {
            Swap(trial.Positions, random.Next(weight), random.Next(weight));
        }

        if (!trial.Template.HasTable)
        {
            return (ClimbByCuts(trial, requirements, random), LeastRisk);
        }

        int steps = weight * weight * (weight <= 5 ? 1 : 2);
        (int Missing, double Risk) score = Score(trial, requirements);
        for (int step = 0; step < steps; step++)
        {
            (int a, int b) = (random.Next(weight), random.Next(weight));
            Swap(trial.Positions, a, b);
            (int, double) changed = Score(trial, requirements);
            if (changed.CompareTo(score) <= 0)
            {
                score = changed;
            }
            else
            {
                Swap(trial.Positions, a, b);
            }
        }

        return score;
    }

    /// <summary>
    /// Without a table the risk is unknown, so the climb ends once the requirements are met. Returns the faults still
    /// missing. Cuts are dear, so a swap is judged only on the errors that it changes, and only until it is worse.
    /// </summary>
    private int ClimbByCuts(Arrangement trial, FaultRequirement[] requirements, Random random)
    {
        int Missing(FaultRequirement required)
        {
            CutWork += Size.Weight;
            return Math.Max(0, required.Faults - trial.Faults(required.Error));
        }

        int[] missing = Array.ConvertAll(requirements, Missing);
        for (int step = 0; step < MostStepsWithoutTable && missing.Sum() > 0; step++)
        {
            (int a, int b) = (random.Next(Size.Weight), random.Next(Size.Weight));
            int[] before = [.. trial.Positions];
            Swap(trial.Positions, a, b);
            BigInteger moved = before.Where((position, slot) => position != trial.Positions[slot])
                .Aggregate(BigInteger.Zero, (mask, position) => mask | (BigInteger.One << position));
            bool IsChanged(int i) => (requirements[i].Error & moved) is { IsZero: false } part && part != moved;
            int[] changed = [.. Enumerable.Range(0, requirements.Length).Where(IsChanged)];
            int[] after = [.. missing];
            int slack = changed.Sum(i => missing[i]);
            foreach (int i in changed.TakeWhile(_ => slack >= 0))
            {
                after[i] = Missing(requirements[i]);
                slack -= after[i];
            }

            if (slack >= 0)
            {
                missing = after;
            }
            else
            {
                Swap(trial.Positions, a, b);
            }
        }

        return missing.Sum();
    }

    /// <summary>
    /// Light logical operators are made of pieces that trip few detectors, so such errors are the riskiest.
    /// </summary>
    private (int Missing, double Risk) Score(Arrangement trial, FaultRequirement[] requirements)
    {
        int missing = Ring?.Gaps(trial) ?? 0;
        foreach ((BigInteger error, int faults) in requirements)
        {
            missing += Math.Max(0, faults - trial.Faults(error));
        }

        double risk = LeastRisk;
        foreach (Shortcut shortcut in trial.Template.Shortcuts)
        {
            risk += shortcut.Risk / (1 << SyndromeWeights[trial.OnFace((int)shortcut.Error)]);
        }

        foreach (HookError hook in trial.Template.UsefulHooks)
        {
            risk += FlaggedHookRisk / (1 << SyndromeWeights[trial.OnFace((int)hook.Data)]);
        }

        return (missing, risk);
    }

    /// <summary>Exchanges two slots if that keeps the shared pairs whole. Doing it twice undoes it.</summary>
    private void Swap(int[] positions, int a, int b)
    {
        bool isShared = a < 2 * Size.Shared;
        if (isShared != (b < 2 * Size.Shared))
        {
            return;
        }

        (positions[a], positions[b]) = (positions[b], positions[a]);
        if (isShared && a / 2 != b / 2)
        {
            (positions[a ^ 1], positions[b ^ 1]) = (positions[b ^ 1], positions[a ^ 1]);
        }
    }

    private byte[] CountSyndromes()
    {
        byte[] weights = new byte[1 << Size.Weight];
        HashSet<int> syndrome = [];
        for (int step = 1; step < weights.Length; step++)
        {
            // Gray code: each step flips one qubit.
            foreach (int detector in detectorsAt[Face.Qubits[BitOperations.TrailingZeroCount(step)]])
            {
                if (!syndrome.Remove(detector))
                {
                    syndrome.Add(detector);
                }
            }

            weights[step ^ (step >> 1)] = (byte)Math.Min(syndrome.Count, MostDetectors);
        }

        return weights;
    }
}
