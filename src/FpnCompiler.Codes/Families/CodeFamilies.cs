namespace FpnCompiler.Codes.Families;

/// <summary>The table of families. The catalog, specs and <c>fpnc codes list</c> all follow it.</summary>
internal static class CodeFamilies
{
    public static ImmutableArray<CodeFamily> All { get; } =
    [
        new HyperbolicFamily(colour: false),
        new HyperbolicFamily(colour: true),
        new BicycleFamily(bivariate: true),
        new BicycleFamily(bivariate: false),
        new HypergraphProductFamily(),
        new SteaneFamily(),
        new SurfaceFamily(),
        new ToricFamily(),
        new HexagonalColourFamily(),
        new SquareOctagonColourFamily(),
        new RepetitionFamily(),
        new BaconShorFamily(),
    ];

    /// <summary>The family of a <see cref="Normalised"/> name, or null.</summary>
    public static CodeFamily? Named(string name) =>
        All.FirstOrDefault(family => family.Name == name || family.Aliases.Contains(name));

    /// <summary>The name of a family or code in the table's spelling.</summary>
    public static string Normalised(string name) => name.Trim().ToLowerInvariant()
        .Replace('_', '-').Replace(' ', '-').Replace("colour", "color").Replace("generalised", "generalized");
}
