using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// A model, and what its detectors are: by the faults, and by the coordinates where the faults agree with them.
/// </summary>
/// <param name="dem">The model.</param>
/// <param name="useCoordinates">False to go by the faults alone.</param>
internal sealed class ModelStructure(DetectorErrorModel dem, bool useCoordinates = true)
{
    // The coordinates may leave this much more of the faults' probability in hyperedges than inference does.
    private const double HyperedgeSlack = 0.03;

    private Lazy<DetectorRoles?>? claimed, labelled;

    public DetectorErrorModel Dem => dem;

    /// <summary>Whether no fault flips more than two detectors.</summary>
    public bool IsGraph { get; } = dem.Faults.All(fault => fault.Detectors.Length <= 2 || fault.Probability == 0);

    public DetectorBases Bases => field ??= DetectorBases.Infer(dem);

    /// <summary>The bases by the coordinates, if shared flags have joined them in <see cref="Bases"/>.</summary>
    public SharedFlagBases? SharedFlags => useCoordinates ? SharedFlagBases.Of(dem, Bases) : null;

    /// <summary>
    /// What the coordinates say. Null if they follow another convention, or if the faults contradict them.
    /// </summary>
    public DetectorRoles? Labelled => (labelled ??= new(ReadLabels)).Value;

    /// <summary>What the faults alone say.</summary>
    public DetectorRoles Inferred => field ??= IsGraph ? DetectorRoles.OneBasis(dem) : Inference.FromFaults();

    /// <summary>
    /// The roles to decode by. A graph has neither bases nor flags, since matching it whole is exact.
    /// </summary>
    public DetectorRoles Roles =>
        field ??= !IsGraph && CheckedLabels is { } roles && IsAsGoodAsInferred(roles) ? roles : Inferred;

    /// <summary>The labelled roles, with any flag that behaves as a check made one.</summary>
    public DetectorRoles? CheckedLabels => Labelled is { } roles ? field ??= Inference.FromLabels(roles) : null;

    /// <summary>
    /// The labelled roles, if they are a colour code's. Colours on a surface code, whose bases are graphs, are not.
    /// </summary>
    public DetectorRoles? ColourCode =>
        Labelled is { HasColours: true } roles && (IsGraph || roles.HyperedgeShare > 0) ? roles : null;

    /// <summary>Whether the coordinates have our form, and yet the model is not decoded as they say.</summary>
    public bool OverrulesCoordinates =>
        Claimed is { } roles && (IsGraph ? roles.HasFlags || Labelled is null : Roles.Labels is null);

    private DetectorRoles? Claimed => (claimed ??= new(() => useCoordinates ? CoordinateRoles.Read(dem) : null)).Value;

    private RoleInference Inference => field ??= new RoleInference(dem, Bases);

    private DetectorRoles? ReadLabels() => Claimed is { } roles ? CoordinateRoles.Check(roles, dem, Bases) : null;

    /// <summary>Coordinates may be true and yet leave flags unmarked, or put two bases together.</summary>
    private bool IsAsGoodAsInferred(DetectorRoles roles) =>
        (roles.HasFlags || !Inferred.HasFlags)
        && (roles.HyperedgeShare <= HyperedgeSlack || roles.HyperedgeShare <= Inferred.HyperedgeShare + HyperedgeSlack);
}
