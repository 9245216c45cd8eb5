using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>Minimum-weight matching on the part of the graph that can flip an observable, with weights conditioned on its flags.</summary>
internal sealed class MwpmDecoder(Components components, ObservableFlips flips, MatchingPass pass) : IExplainingDecoder
{
    public const string DecoderName = "mwpm";

    public string Name => DecoderName;

    /// <summary>The rest of the graph, which only a correction needs.</summary>
    private MatchingPass Unobserved =>
        field ??= MatchingPass.WithFlags(new Subgraph(pass.Model, edge => !components.IsObserved(edge)));

    /// <summary>
    /// With the suggested cuts, and without doubtful heralds, the edges and weights of a model that Stim has decomposed
    /// are the ones that PyMatching takes.
    /// </summary>
    public static MwpmDecoder For(ModelStructure structure)
    {
        EdgeCuts cuts = structure.IsGraph ? EdgeCuts.Harmless : EdgeCuts.Suggested;
        bool comesDecomposed = structure.Dem.Faults.All(
            fault => fault.Detectors.Length <= 2 || !fault.Components.IsEmpty);
        DetectorRoles roles = comesDecomposed && structure.Roles.Labels is null
            ? DoubtfulHeralds.SetAside(structure.Roles)
            : structure.Roles;
        return For(new Decomposition(structure.Dem, roles, cuts).OrRefuse(DecoderName));
    }

    public static MwpmDecoder For(Decomposition model)
    {
        var components = new Components(model);
        MatchingPass pass = MatchingPass.WithFlags(new Subgraph(model, components.IsObserved));
        return new MwpmDecoder(components, new ObservableFlips(model), pass);
    }

    public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        bool found = pass.TryMatch(detectors);
        flips.Predict(pass.Edges, observables);
        return found && components.ParitiesHold(detectors);
    }

    public List<Symptoms> Explain(ReadOnlySpan<int> detectors)
    {
        Unobserved.TryMatch(detectors);
        return pass.Model.SymptomsOf([.. pass.Edges, .. Unobserved.Edges], detectors);
    }

    public IDecoder Fork() => new MwpmDecoder(components, flips, pass.Fork());
}
