using System.Runtime.InteropServices;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding;

/// <summary>Forms of a model for outside decoders. Each keeps the detectors' and observables' numbers, so the same shots fit it.</summary>
internal static class DemExports
{
    private const int ChromobiusObservables = 64;

    /// <summary>
    /// The same faults, each split (Stim's <c>^</c>) into parts of at most two detectors, as PyMatching needs in its plain and
    /// correlated modes. A part holds checks of one basis, or flags. Null for a colour code, or if some fault cannot be split.
    /// </summary>
    /// <param name="dem">The model.</param>
    /// <param name="trustCoordinates">
    /// For a circuit that we compiled, whose noise may be too sparse to confirm its coordinates.
    /// </param>
    public static DetectorErrorModel? Decomposed(DetectorErrorModel dem, bool trustCoordinates = false)
    {
        if ((trustCoordinates ? DecomposeAsLabelled(dem) : Decompose(dem)) is not { UnsplitFault: null } model)
        {
            return null;
        }

        Symptoms[] edges = [.. Enumerable.Range(0, model.Edges.Count).Select(model.Edges.SymptomsOf)];
        var faults = ImmutableArray.CreateBuilder<Fault>(dem.Faults.Length);
        List<Symptoms> parts = [];
        foreach (int f in Order(model))
        {
            parts.Clear();
            foreach (int edge in model.EdgesOf(f))
            {
                parts.Add(edges[edge]);
            }

            // Two flags of one fault make an edge, which tells correlated matching more than either alone does.
            ImmutableArray<int> raised = model.FlagsOf(f);
            for (int i = 0; i < raised.Length; i += 2)
            {
                parts.Add(new Symptoms(raised.Length <= 2 ? raised : raised.Slice(i, Math.Min(2, raised.Length - i)), []));
            }

            faults.Add(dem.Faults[f] with { Components = parts.Count > 1 ? ImmutableArray.Create(CollectionsMarshal.AsSpan(parts)) : [] });
        }

        return new DetectorErrorModel(faults.DrainToImmutable(), dem.Coordinates, dem.ObservableCount);
    }

    /// <summary>
    /// The model as Chromobius takes it: the checks of the bases that have observables, without flags. Of faults that then
    /// fire the same checks only the likeliest is kept, since Chromobius does not choose by probability. Null unless the
    /// coordinates give colours and there are at most 64 observables.
    /// </summary>
    /// <inheritdoc cref="Decomposed(DetectorErrorModel, bool)"/>
    public static DetectorErrorModel? ForChromobius(DetectorErrorModel dem, bool trustCoordinates = false)
    {
        DetectorRoles? roles = trustCoordinates ? CoordinateRoles.Read(dem) : new ModelStructure(dem).ColourCode;
        if (dem.ObservableCount > ChromobiusObservables || roles is not { HasColours: true })
        {
            return null;
        }

        var sets = new IndexSets();
        IEnumerable<Fault> faults = Enumerable.Range(0, 2).Where(roles.IsObserved).SelectMany(roles.Project)
            .Where(fault => !fault.Checks.IsEmpty)
            .GroupBy(fault => (Checks: sets.NumberOf(fault.Checks), Observables: sets.NumberOf(fault.Observables)))
            .Select(g => new Fault(g.Select(fault => fault.Probability).Aggregate(Probabilities.Xor),
                sets[g.Key.Checks], sets[g.Key.Observables]))
            .GroupBy(fault => sets.NumberOf(fault.Detectors))
            .Select(parallel => parallel.MaxBy(fault => fault.Probability)!);
        IEnumerable<ImmutableArray<double>> coordinates = dem.Coordinates.Select((at, d) =>
            !roles.IsFlag(d) && roles.IsObserved(roles.Basis(d)) ? at[..4] : [at[0], at[1], at[2], -1]);
        return new DetectorErrorModel([.. faults], [.. coordinates], dem.ObservableCount);
    }

    /// <summary>Null for a colour code.</summary>
    private static Decomposition? Decompose(DetectorErrorModel dem)
    {
        var structure = new ModelStructure(dem);
        return structure.ColourCode is null ? new Decomposition(dem, structure.Roles) : null;
    }

    private static Decomposition? DecomposeAsLabelled(DetectorErrorModel dem) => CoordinateRoles.Read(dem) switch
    {
        { HasColours: true } => null,
        { } roles when roles.HasFlags || !new ModelStructure(dem).IsGraph =>
            new Decomposition(dem, roles, EdgeCuts.AllAcrossBases),
        _ => Decompose(dem),
    };

    /// <summary>PyMatching gives parallel edges the observables of the first it reads, so faults on a less likely one go last.</summary>
    private static IEnumerable<int> Order(Decomposition model)
    {
        bool[] outweighed = [.. Enumerable.Range(0, model.Edges.Count).Select(model.Edges.HasLikelierParallel)];
        IEnumerable<int> possible = Enumerable.Range(0, model.Dem.Faults.Length).Where(f => model.Dem.Faults[f].Probability > 0);
        return outweighed.Contains(true) ? possible.OrderBy(f => model.EdgesOf(f).Any(edge => outweighed[edge])) : possible;
    }
}
