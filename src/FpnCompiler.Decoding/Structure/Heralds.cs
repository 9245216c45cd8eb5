using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// The detectors that announce an erasure, and the model without them. A herald's faults are the Paulis of one qubit:
/// beside the herald they flip nothing, X, Z, or the sum of X and Z. It joins the bases and need not fire alone, so it
/// is set aside before the other detectors get their roles, and then counts as a flag of both bases.
/// </summary>
internal sealed class Heralds
{
    private const int Paulis = 4;

    // Equal probabilities may differ by rounding.
    private const double ClearlyLikelier = 1.01;

    private readonly DetectorErrorModel dem;

    // Each detector's number in the model without heralds, or -1 for a herald.
    private readonly int[] numbers;

    private Heralds(DetectorErrorModel dem, bool[] isHerald)
    {
        this.dem = dem;
        int[] others = [.. Enumerable.Range(0, isHerald.Length).Where(d => !isHerald[d])];
        numbers = [.. Enumerable.Repeat(-1, isHerald.Length)];
        foreach ((int number, int detector) in others.Index())
        {
            numbers[detector] = number;
        }

        IEnumerable<Fault> faults = dem.Faults.Select(fault => new Fault(
            fault.Probability, [.. fault.Detectors.Select(d => numbers[d]).Where(d => d >= 0)], fault.Observables));
        Rest = new DetectorErrorModel([.. faults], [.. others.Select(d => dem.Coordinates[d])], dem.ObservableCount);
    }

    private Heralds(DetectorErrorModel dem, int[] numbers, DetectorErrorModel rest) =>
        (this.dem, this.numbers, Rest) = (dem, numbers, rest);

    /// <summary>How much a detector's faults look like the Paulis of one qubit.</summary>
    private enum Likeness
    {
        None,

        /// <summary>Two Paulis without their product. A check with two faults looks the same.</summary>
        Weak,

        /// <summary>One Pauli, or all three.</summary>
        Strong,
    }

    /// <summary>The model as the other detectors see it.</summary>
    public DetectorErrorModel Rest { get; }

    /// <summary>Null if there is none, or if all their faults are edges, which a graph takes as they are.</summary>
    public static Heralds? Of(DetectorErrorModel dem)
    {
        ImmutableArray<Fault> faults = dem.Faults.RemoveAll(fault => fault.Probability == 0);
        Likeness[] likeness = Likenesses(dem.DetectorCount, faults);
        bool[] isHerald = Array.ConvertAll(likeness, like => like != Likeness.None);
        if (!isHerald.Contains(true))
        {
            return null;
        }

        // No fault has two heralds. Checks of a tiny code can look like them, but share their faults.
        foreach (ImmutableArray<int> detectors in faults.Select(fault => fault.Detectors))
        {
            foreach (int detector in detectors.Where(d => isHerald[d]))
            {
                isHerald[detector] = detectors.All(d => d == detector || likeness[d] < likeness[detector]);
            }
        }

        bool inHyperedge = faults.Any(fault => fault.Detectors.Length > 2 && fault.Detectors.Any(d => isHerald[d]));
        return inHyperedge ? new Heralds(dem, isHerald) : null;
    }

    /// <summary>Which detectors have just the faults of one qubit's Paulis, however unequal their chances are.</summary>
    public static bool[] Unmistakable(DetectorErrorModel dem) => Array.ConvertAll(
        Likenesses(dem.DetectorCount, dem.Faults.RemoveAll(fault => fault.Probability == 0)),
        likeness => likeness == Likeness.Strong);

    /// <summary>
    /// The change that takes each raised herald's likeliest Pauli to have happened, so that the herald is likeliest to
    /// fire alone, as a flag is. Null if all are so already.
    /// </summary>
    public DetectorSubstitution? AssumeLikeliestPaulis()
    {
        var likeliest = new Symptoms?[numbers.Length];
        double[] chances = new double[numbers.Length];
        IEnumerable<Fault> heralded = dem.Faults.Where(fault => fault.Detectors.Any(IsHerald));
        foreach (Fault fault in heralded.OrderBy(fault => fault.Detectors.Length))
        {
            int herald = fault.Detectors.First(IsHerald);
            if (fault.Probability > ClearlyLikelier * chances[herald])
            {
                chances[herald] = fault.Probability;
                likeliest[herald] =
                    fault.Detectors.Length > 1 ? new Symptoms(fault.Detectors.Remove(herald), fault.Observables) : null;
            }
        }

        return likeliest.Any(pauli => pauli is not null) ? new DetectorSubstitution(dem, likeliest) : null;

        bool IsHerald(int detector) => numbers[detector] < 0;
    }

    /// <summary>
    /// The same heralds after <see cref="AssumeLikeliestPaulis"/>. They keep their <see cref="Rest"/>, since the change
    /// can leave a Y without the X that shows it to be a sum.
    /// </summary>
    public Heralds In(DetectorErrorModel changed) => new(changed, numbers, Rest);

    /// <summary>Extends roles in <see cref="Rest"/> to the whole model.</summary>
    public DetectorRoles Extend(DetectorRoles roles) => roles with
    {
        Dem = dem,
        Bases = Extend(roles.Bases, DetectorRoles.Unknown),
        Flags = Extend(roles.Flags, true),
        Labels = roles.Labels is null ? null : Extend(roles.Labels, new(0, 0, 0, IsZ: null, Colour: null)),
    };

    private static Likeness[] Likenesses(int detectorCount, ImmutableArray<Fault> faults)
    {
        // Up to one more than a herald can have. Hashes are linear, and these leave the detector itself out.
        var paulis = new List<ulong>?[detectorCount];
        bool[] seesLogical = new bool[detectorCount], inHyperedge = new bool[detectorCount];
        foreach (Fault fault in faults)
        {
            foreach (int detector in fault.Detectors)
            {
                List<ulong> own = paulis[detector] ??= [];
                if (own.Count <= Paulis)
                {
                    ulong pauli = fault.Symptoms.Hash ^ new Symptoms([detector], []).Hash;
                    own.Remove(pauli);
                    own.Add(pauli);
                    seesLogical[detector] |= fault is { Detectors.Length: 1, Observables.IsEmpty: false };
                    inHyperedge[detector] |= fault.Detectors.Length > 2;
                }
            }
        }

        return [.. paulis.Select(
            (own, d) => own is null || seesLogical[d] ? Likeness.None : LikenessOf(own, inHyperedge[d]))];
    }

    private static Likeness LikenessOf(List<ulong> paulis, bool inHyperedge) =>
        paulis.FindAll(pauli => pauli != 0) switch
        {
            [] or [_] => Likeness.Strong,

            // Two edges and a way to the boundary make a check in a corner of the graph.
            [_, _] => inHyperedge || !paulis.Contains(0) ? Likeness.Weak : Likeness.None,
            [ulong x, ulong y, ulong z] when (x ^ y) == z => Likeness.Strong,
            _ => Likeness.None,
        };

    private T[] Extend<T>(T[] values, T ofHerald) =>
        Array.ConvertAll(numbers, number => number < 0 ? ofHerald : values[number]);
}
