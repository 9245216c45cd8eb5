using System.Runtime.InteropServices;
using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>A model with every fault written as edges and flags, which is the form that matching needs.</summary>
internal sealed class Decomposition
{
    private readonly IndexSets sets = new();
    private readonly (ImmutableArray<int> Edges, ImmutableArray<int> Flags)[] parts;
    private readonly Dictionary<(int Detectors, int Observables), int[]?> splits = [];
    private readonly List<int> edges = [], detectors = [], observables = [];
    private readonly bool allowNewEdges;

    private Decomposition(DetectorErrorModel dem, DetectorRoles? roles, bool allowNewEdges)
    {
        (Dem, Roles, this.allowNewEdges) = (dem, roles, allowNewEdges);
        parts = new (ImmutableArray<int>, ImmutableArray<int>)[dem.Faults.Length];
        Array.Fill(parts, ([], []));

        // Hyperedges wait until every edge that they might be split into is known.
        List<int> waiting = [.. Enumerable.Range(0, parts.Length).Where(f => dem.Faults[f].Probability > 0 && !TryWrite(f, split: false))];
        foreach (int f in waiting)
        {
            if (!TryWrite(f, split: true))
            {
                UnsplitFault = dem.Faults[f];
                return;
            }
        }
    }

    public DetectorErrorModel Dem { get; }

    /// <summary>Null if the model was taken as one graph without flags.</summary>
    public DetectorRoles? Roles { get; }

    public EdgeCatalog Edges { get; } = new();

    /// <summary>A fault that cannot be written as edges. If there is one, the rest of this object is incomplete.</summary>
    public Fault? UnsplitFault { get; }

    /// <summary>Whether any fault has more than one edge or flag. If none has, plain matching finds the likeliest explanation.</summary>
    public bool HasCorrelations => parts.Any(part => part.Edges.Length + part.Flags.Length > 1);

    /// <summary>Writes as many faults as it can; see <see cref="UnsplitFault"/>.</summary>
    public static Decomposition Of(DetectorErrorModel dem) => Of(dem, DetectorRoles.Of(dem));

    /// <summary>Null unless matching suits the model. A small colour code may split into edges, but loses distance by it.</summary>
    public static Decomposition? OfMatchable(DetectorErrorModel dem) =>
        DetectorRoles.Of(dem) is var roles and not { HasColours: true } && Of(dem, roles) is { UnsplitFault: null } model ? model : null;

    /// <summary>Uses the model's own <c>^</c> where that is enough and there are no flags, else its coordinates, else its faults alone.</summary>
    private static Decomposition Of(DetectorErrorModel dem, DetectorRoles? roles)
    {
        if (roles is not null && (roles.HasFlags || !dem.Faults.All(IsGraphlike)))
        {
            return new Decomposition(dem, roles, allowNewEdges: true);
        }

        var plain = new Decomposition(dem, null, allowNewEdges: false);
        return plain.UnsplitFault is null ? plain
            : FlagInference.Guess(dem) is { } guess && new Decomposition(dem, guess, allowNewEdges: true) is { UnsplitFault: null } flagged ? flagged
            : new Decomposition(dem, null, allowNewEdges: true);
    }

    /// <summary>A fault's edges, as indices into <see cref="Edges"/>. A fault of probability 0 has none.</summary>
    public ImmutableArray<int> EdgesOf(int fault) => parts[fault].Edges;

    /// <summary>The flags that a fault raises, as detectors.</summary>
    public ImmutableArray<int> FlagsOf(int fault) => parts[fault].Flags;

    private static bool IsGraphlike(Fault fault) =>
        fault.Detectors.Length <= 2 || (!fault.Components.IsEmpty && fault.Components.All(part => part.Detectors.Length <= 2));

    /// <summary>A suggestion whose parts cancel down to one edge is no reason to split that edge.</summary>
    private static bool FollowsSuggestion(Fault fault) => !fault.Components.IsEmpty
        && (fault.Detectors.Length > 2
            || (fault.Components.All(part => part.Detectors.Length == 1) && fault.Components.Length == fault.Detectors.Length));

    private bool TryWrite(int index, bool split)
    {
        Fault fault = Dem.Faults[index];
        bool whole = true;
        edges.Clear();
        detectors.Clear();
        if (Roles is { } roles)
        {
            whole = TryAddBasis(fault, roles, 0, split) & TryAddBasis(fault, roles, 1, split);
            detectors.Clear();
            foreach (int d in fault.Detectors)
            {
                if (roles.IsFlag(d))
                {
                    detectors.Add(d);
                }
            }
        }
        else if (FollowsSuggestion(fault))
        {
            foreach (Symptoms part in fault.Components)
            {
                whole &= TryAdd(part.Detectors.AsSpan(), part.Observables.AsSpan(), fault, split);
            }
        }
        else
        {
            whole = TryAdd(fault.Detectors.AsSpan(), fault.Observables.AsSpan(), fault, split);
        }

        edges.Sort();
        parts[index] = (ImmutableArray.Create(CollectionsMarshal.AsSpan(edges)), sets[sets.NumberOf(CollectionsMarshal.AsSpan(detectors))]);
        return whole;
    }

    private bool TryAddBasis(Fault fault, DetectorRoles roles, int basis, bool split)
    {
        detectors.Clear();
        observables.Clear();
        foreach (int d in fault.Detectors)
        {
            if (!roles.IsFlag(d) && roles.Basis(d) == basis)
            {
                detectors.Add(d);
            }
        }

        foreach (int o in fault.Observables)
        {
            if (roles.ObservableBasis(o) == basis)
            {
                observables.Add(o);
            }
        }

        return TryAdd(CollectionsMarshal.AsSpan(detectors), CollectionsMarshal.AsSpan(observables), fault, split);
    }

    private bool TryAdd(ReadOnlySpan<int> fired, ReadOnlySpan<int> flipped, Fault fault, bool split)
    {
        if (fired.IsEmpty && flipped.IsEmpty)
        {
            return true;
        }

        if (fired.Length <= 2)
        {
            Toggle(Edges.Add(fired, Edges.ObservableSets.NumberOf(flipped), split ? 0 : fault.Probability));
            return true;
        }

        if (!split)
        {
            return false;
        }

        (int Detectors, int Observables) key = (sets.NumberOf(fired), Edges.ObservableSets.NumberOf(flipped));
        if (!splits.TryGetValue(key, out int[]? found))
        {
            splits[key] = found = Edges.Split(sets[key.Detectors], key.Observables, allowNewEdges);
        }

        Array.ForEach(found ?? [], Toggle);
        return found is not null;
    }

    private void Toggle(int edge)
    {
        if (!edges.Remove(edge))
        {
            edges.Add(edge);
        }
    }
}
