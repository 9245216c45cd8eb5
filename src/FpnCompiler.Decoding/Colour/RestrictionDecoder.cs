using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;
using FpnCompiler.Files;

namespace FpnCompiler.Decoding.Colour;

/// <summary>The flagged Restriction decoder of arXiv:2409.14283, for hyperbolic and planar colour codes.</summary>
internal sealed class RestrictionDecoder(RestrictionTables[] bases, string name) : IDecoder
{
    public const string FullName = "restriction";

    /// <summary>The variant that uses flags for matching only, without the rule for a flag edge that appears twice.</summary>
    public const string BaselineName = "restriction-baseline";

    // The share of single faults that a true colouring may miscorrect.
    private const double MostFailedShare = 1.0 / 3;

    private readonly RestrictionPass[] passes =
        Array.ConvertAll(bases, tables => new RestrictionPass(tables, flagEdgeRule: name == FullName));

    public string Name => name;

    /// <exception cref="InputException">The model is not a colour code's.</exception>
    public static RestrictionDecoder Create(ModelStructure structure, string name)
    {
        ColouredChecks[]? labelled = ColouredChecks.FromCoordinates(structure);
        RestrictionTables[]? bases = TablesIfTheyFit(labelled, structure.Dem)
            ?? TablesIfTheyFit(ColouredChecks.FromFaults(structure.Dem), structure.Dem);
        return bases is not null ? new RestrictionDecoder(bases, name) : throw Refusal.Of(name, labelled is null
            ? "the coordinates give no colours and faces that agree with the faults, and the faults imply none"
            : "its rounds do not flatten to one colour code, with a check's first two coordinates the same in every round");
    }

    public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        observables.Clear();
        bool found = true;
        foreach (RestrictionPass pass in passes)
        {
            found &= pass.TryDecode(detectors, observables);
        }

        return found;
    }

    public IDecoder Fork() => new RestrictionDecoder(bases, Name);

    private static RestrictionTables[]? TablesIfTheyFit(ColouredChecks[]? coloured, DetectorErrorModel dem)
    {
        RestrictionTables[]? bases = coloured?.Select(basis => new RestrictionTables(basis)).ToArray();
        return bases is not null && bases.All(tables => tables.Flattens) && CorrectsMostFaults(bases, dem)
            ? bases
            : null;
    }

    /// <summary>
    /// Tries single faults that flip observables. Wrong colours or faces can flatten by chance, but fail on these.
    /// </summary>
    private static bool CorrectsMostFaults(RestrictionTables[] bases, DetectorErrorModel dem) =>
        SingleFaults.FailedShare(new RestrictionDecoder(bases, FullName), dem, fault => !fault.Observables.IsEmpty)
            <= MostFailedShare;
}
