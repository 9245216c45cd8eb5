using FpnCompiler.Circuits;
using FpnCompiler.Decoding.BeliefPropagation;
using FpnCompiler.Decoding.Colour;
using FpnCompiler.Decoding.Matching;
using FpnCompiler.Decoding.Structure;
using FpnCompiler.Files;

namespace FpnCompiler.Decoding;

/// <summary>The decoders, by name.</summary>
public static class Decoders
{
    private static readonly (string Name, Func<DetectorErrorModel, IDecoder> Create)[] All =
    [
        ("auto", Choose),
        ("mwpm", dem => MwpmDecoder.For(Matchable(dem, "mwpm"))),
        ("correlated", dem => CorrelatedDecoder.For(Matchable(dem, "correlated"))),
        (RelayBpDecoder.DecoderName, dem => new RelayBpDecoder(dem)),
        (RestrictionDecoder.FullName, dem => RestrictionDecoder.Create(dem, RestrictionDecoder.FullName)),
        (RestrictionDecoder.BaselineName, dem => RestrictionDecoder.Create(dem, RestrictionDecoder.BaselineName)),
        ("mwpm-classes", dem => new ClassesDecoder(Matchable(dem, "mwpm-classes"))),
    ];

    /// <summary>Every name that <see cref="Create"/> takes. The first, <c>auto</c>, is the default.</summary>
    public static ImmutableArray<string> Names { get; } = [.. All.Select(decoder => decoder.Name)];

    /// <summary>Builds a decoder for a model. <c>auto</c> takes the most accurate one that is practical for it.</summary>
    /// <exception cref="InputException">There is no such decoder, or it does not fit the model; the message names one that does.</exception>
    public static IDecoder Create(string name, DetectorErrorModel dem)
    {
        int index = Names.IndexOf(name);
        return index >= 0
            ? All[index].Create(dem)
            : throw new InputException($"there is no decoder {Spelling.Quote(name)}; the decoders are {string.Join(", ", Names)}");
    }

    private static IDecoder Choose(DetectorErrorModel dem) =>
        Decomposition.OfMatchable(dem) is { } model && !MayBeSmallColourCode(dem)
            ? (model.HasCorrelations ? CorrelatedDecoder.For(model) : MwpmDecoder.For(model))
            : new RelayBpDecoder(dem);

    /// <summary>
    /// In a small colour code every fault lies near a boundary, so it splits into edges, at the cost of distance. Where neither
    /// coordinates nor a suggested decomposition tell, such a model goes to belief propagation, which is cheap at this size.
    /// </summary>
    private static bool MayBeSmallColourCode(DetectorErrorModel dem) =>
        dem.Faults.Length <= 20_000 && dem.Faults.All(fault => fault.Components.IsEmpty) && DetectorRoles.Of(dem) is null
        && BasisSplit.MemoryHasHyperedges(new ReducedModel(dem));

    private static Decomposition Matchable(DetectorErrorModel dem, string name)
    {
        var model = Decomposition.Of(dem);
        if (model.UnsplitFault is not { } fault)
        {
            return model;
        }

        string symptoms = string.Join(' ', fault.Detectors.Take(8).Select(d => $"D{d}")) + (fault.Detectors.Length > 8 ? " ..." : "");
        throw new InputException(
            $"{name} does not fit this model: the fault on {symptoms} cannot be split into edges of two detectors; relay-bp takes any model");
    }
}
