using FpnCompiler.Circuits;
using FpnCompiler.Decoding.BeliefPropagation;
using FpnCompiler.Decoding.Matching;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding;

/// <summary>The decoder <c>auto</c>: matching where the faults suit it, and otherwise belief propagation.</summary>
internal static class AutomaticChoice
{
    // A model with fewer faults is tiny: it can agree with any coordinates by chance, and belief propagation on it is
    // cheap.
    private const int TinyModel = 100;

    // In a small colour code every fault lies near a boundary, so it splits into edges, at the cost of distance. Such a
    // code has at least this share of the observed faults' probability on three checks, where a surface code has only
    // some hooks.
    private const double ColourCodeShare = 0.09;

    // Marking the checks on its boundary as flags would hide that, so a small model must pass without its marks as
    // well.
    private const int SmallModel = 20_000;

    // Where there is doubt, matching is tried on single faults. It may miss this share, as pairs of faults can be
    // likelier.
    private const double MostFailedShare = 0.005;

    // Correlated matching takes faults to be rare.
    private const double RareFault = 0.05;

    public static IDecoder For(ModelStructure structure)
    {
        DetectorErrorModel dem = structure.Dem;
        if (dem.Faults.Length < TinyModel)
        {
            structure = new ModelStructure(dem, useCoordinates: false);
        }

        if (!SuitsMatching(structure)
            || new Decomposition(dem, structure.Roles) is not { UnsplitFault: null, NeedsSuggestions: false } model)
        {
            return new RelayBpDecoder(structure);
        }

        if (!model.HasCorrelations)
        {
            return MwpmDecoder.For(model);
        }

        var correlated = CorrelatedDecoder.For(model);
        bool inDoubt = dem.Faults.Length <= SmallModel || structure.Roles.OddHyperedgeShare > 0;
        bool losesDistance = inDoubt && SingleFaults.FailedShare(correlated, dem, _ => true) > MostFailedShare;
        return losesDistance ? new RelayBpDecoder(structure) : correlated;
    }

    private static bool SuitsMatching(ModelStructure structure)
    {
        DetectorErrorModel dem = structure.Dem;
        if (structure.IsGraph)
        {
            return true;
        }

        if (dem.Faults.Length < TinyModel)
        {
            return structure.Roles.HyperedgeShare < ColourCodeShare
                && dem.Faults.All(fault => fault.Probability <= RareFault);
        }

        return structure.ColourCode is null
            && structure.Roles.OddHyperedgeShare < ColourCodeShare
            && (dem.Faults.Length > SmallModel || structure.Inferred.OddHyperedgeShare < ColourCodeShare);
    }
}
