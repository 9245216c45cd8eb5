using System.Runtime.InteropServices;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Which faults on two checks a <see cref="Decomposition"/> cuts into two boundary edges.</summary>
internal enum EdgeCuts
{
    /// <summary>Those on one check of each basis, unless a half is rare by itself.</summary>
    Harmless,

    /// <summary>Those too whose <c>^</c> says so, if they are few and no likelier than their halves.</summary>
    Suggested,

    /// <summary>All those on one check of each basis.</summary>
    AllAcrossBases,
}

/// <summary>A model with every fault written as edges and flags, which is the form that matching needs.</summary>
internal sealed class Decomposition
{
    // A fault on one check of each basis stays one edge if it is this many times likelier than either half by itself.
    private const double MostOddsOverHalf = 10;

    // Stim's ^ cuts a few edges along the boundary. If more than this share of the probability is cut, none is.
    private const double MostCutShare = 0.1;

    private readonly IndexSets sets = new();
    private readonly (ImmutableArray<int> Edges, ImmutableArray<int> Flags)[] parts;
    private readonly Dictionary<(int Detectors, int Observables), int[]?> splits = [];
    private readonly List<int> edges = [], checks = [];
    private readonly EdgeCuts cuts;
    private readonly Func<int, bool> isFlag;
    private readonly Func<int, bool>[] isObservableOf;

    // The total probability of the faults on each single detector, by their observables.
    private readonly Dictionary<(int Detector, int Observables), double> singles = [];

    /// <summary>Writes as many faults as it can; see <see cref="UnsplitFault"/>.</summary>
    /// <param name="dem">The model.</param>
    /// <param name="roles">Its detectors' bases and flags.</param>
    /// <param name="cuts">Which faults on two checks are written as two edges.</param>
    public Decomposition(DetectorErrorModel dem, DetectorRoles roles, EdgeCuts cuts = EdgeCuts.Harmless)
    {
        Dem = dem;
        Roles = roles;
        isFlag = roles.IsFlag;
        isObservableOf = [o => roles.ObservableBasis(o) == 0, o => roles.ObservableBasis(o) == 1];
        parts = new (ImmutableArray<int>, ImmutableArray<int>)[dem.Faults.Length];
        Array.Fill(parts, ([], []));
        foreach (Fault fault in dem.Faults.Where(fault => fault.Detectors.Length == 1))
        {
            (int, int) key = (fault.Detectors[0], ObservablesOf(fault.Symptoms));
            singles[key] = singles.GetValueOrDefault(key) + fault.Probability;
        }

        this.cuts = cuts == EdgeCuts.Suggested && !FewCutsAreSuggested() ? EdgeCuts.Harmless : cuts;

        // Hyperedges wait until every edge that they might be split into is known.
        IEnumerable<int> possible = Enumerable.Range(0, parts.Length).Where(f => dem.Faults[f].Probability > 0);
        List<int> waiting = [.. possible.Where(f => !TryWrite(f, split: false))];
        foreach (int f in waiting)
        {
            if (!TryWrite(f, split: true) && !TryWriteSuggestion(f))
            {
                UnsplitFault = dem.Faults[f];
                return;
            }
        }
    }

    public DetectorErrorModel Dem { get; }

    public DetectorRoles Roles { get; }

    public EdgeCatalog Edges { get; } = new();

    /// <summary>A fault that cannot be written as edges. If there is one, the rest of this object is incomplete.</summary>
    public Fault? UnsplitFault { get; }

    /// <summary>Whether any fault has more than one edge or flag. If none has, plain matching finds the likeliest explanation.</summary>
    public bool HasCorrelations => parts.Any(part => part.Edges.Length + part.Flags.Length > 1);

    /// <summary>Whether some fault could be split only as its <c>^</c> suggests.</summary>
    public bool NeedsSuggestions { get; private set; }

    /// <summary>Itself, if every fault was written.</summary>
    /// <exception cref="Files.InputException">One was not, so the named decoder does not fit the model.</exception>
    public Decomposition OrRefuse(string decoder)
    {
        const int MostShown = 8;
        if (UnsplitFault is not { Detectors: var fired })
        {
            return this;
        }

        string shown = string.Join(' ', fired.Take(MostShown).Select(d => $"D{d}"));
        string more = fired.Length > MostShown ? " ..." : "";
        throw Refusal.Of(decoder, $"the fault on {shown}{more} cannot be split into edges of two detectors");
    }

    /// <summary>A fault's edges, as indices into <see cref="Edges"/>. A fault of probability 0 has none.</summary>
    public ImmutableArray<int> EdgesOf(int fault) => parts[fault].Edges;

    /// <summary>The flags that a fault raises, as detectors.</summary>
    public ImmutableArray<int> FlagsOf(int fault) => parts[fault].Flags;

    /// <summary>Some edges, and the flags among a shot's detectors, as what each flips.</summary>
    public List<Symptoms> SymptomsOf(IEnumerable<int> chosen, ReadOnlySpan<int> shot) =>
        [.. chosen.Select(Edges.SymptomsOf),
            .. shot.ToArray().Where(Roles.IsFlag).Select(flag => new Symptoms([flag], []))];

    private bool TryWrite(int index, bool split)
    {
        Fault fault = Dem.Faults[index];
        edges.Clear();
        bool whole = cuts != EdgeCuts.AllAcrossBases && IsEdgeAcrossBases(fault)
            ? TryAdd(fault.Symptoms, fault, split)
            : TryAddBasis(fault, 0, split) & TryAddBasis(fault, 1, split);
        Store(index);
        return whole;
    }

    private bool TryWriteSuggestion(int index)
    {
        Fault fault = Dem.Faults[index];
        edges.Clear();
        bool whole = !fault.Components.IsEmpty;
        foreach (Symptoms part in fault.Components)
        {
            whole &= TryAdd(part with { Detectors = part.Detectors.RemoveAll(Roles.IsFlag) }, fault, split: true);
        }

        Store(index);
        NeedsSuggestions = true;
        return whole;
    }

    private void Store(int index)
    {
        ImmutableArray<int> own = SparseMatrix.CancelPairs(CollectionsMarshal.AsSpan(edges)).ToImmutableArray();
        parts[index] = (own, sets[sets.NumberOf(Dem.Faults[index].Detectors, isFlag)]);
    }

    /// <summary>
    /// Cutting such a fault in two would make its halves look far likelier by themselves than they are.
    /// </summary>
    private bool IsEdgeAcrossBases(Fault fault) =>
        fault.Detectors is [int a, int b] && !Roles.IsFlag(a) && !Roles.IsFlag(b) && Roles.Basis(a) != Roles.Basis(b)
        && fault.Probability > MostOddsOverHalf * Math.Min(ProbabilityOfHalf(fault, a), ProbabilityOfHalf(fault, b));

    private double ProbabilityOfHalf(Fault fault, int detector) =>
        singles.GetValueOrDefault((detector, ObservablesOf(fault, Roles.Basis(detector))));

    private bool TryAddBasis(Fault fault, int basis, bool split)
    {
        Roles.CollectChecks(fault.Detectors, basis, checks);
        int flipped = ObservablesOf(fault, basis);
        return cuts == EdgeCuts.Suggested && checks is [int a, int b] && Halves(fault, a, b) is { } halves
            && ObservablesOf(Symptoms.Sum(halves)) == flipped
            ? TryAdd(halves[0], fault, split) && TryAdd(halves[1], fault, split)
            : TryAdd(CollectionsMarshal.AsSpan(checks), flipped, fault, split);
    }

    private bool FewCutsAreSuggested()
    {
        IEnumerable<Fault> cut = Dem.Faults.Where(fault =>
            fault.Detectors is [int a, int b] && Roles.Basis(a) == Roles.Basis(b) && Halves(fault, a, b) is not null);
        return cut.Sum(fault => fault.Probability) <= MostCutShare * Dem.Faults.Sum(fault => fault.Probability);
    }

    /// <summary>
    /// The suggested parts that are each of two detectors alone, if both are faults at least as likely as the whole.
    /// </summary>
    private Symptoms[]? Halves(Fault fault, int a, int b)
    {
        List<Symptoms>? halves = null;
        foreach (Symptoms part in fault.Components)
        {
            if (part.Detectors is [int detector] && (detector == a || detector == b)
                && singles.GetValueOrDefault((detector, ObservablesOf(part))) >= fault.Probability)
            {
                halves ??= [];
                halves.Add(part);
            }
        }

        return halves is [var first, var second] && first.Detectors[0] != second.Detectors[0] ? [first, second] : null;
    }

    private int ObservablesOf(Symptoms part) => Edges.ObservableSets.NumberOf(part.Observables);

    private int ObservablesOf(Fault fault, int basis) =>
        fault.Observables.IsEmpty ? 0 : Edges.ObservableSets.NumberOf(fault.Observables, isObservableOf[basis]);

    private bool TryAdd(Symptoms part, Fault fault, bool split) =>
        TryAdd(part.Detectors.AsSpan(), ObservablesOf(part), fault, split);

    private bool TryAdd(ReadOnlySpan<int> fired, int flipped, Fault fault, bool split)
    {
        if (fired.IsEmpty && flipped == 0)
        {
            return true;
        }

        if (fired.Length <= 2)
        {
            edges.Add(Edges.Add(fired, flipped, split ? 0 : fault.Probability));
            return true;
        }

        if (!split)
        {
            return false;
        }

        (int Detectors, int Observables) key = (sets.NumberOf(fired), flipped);
        if (!splits.TryGetValue(key, out int[]? found))
        {
            found = Edges.Split(sets[key.Detectors], key.Observables, allowNewEdge: true);
            splits[key] = found;
        }

        edges.AddRange(found ?? []);
        return found is not null;
    }
}
