using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Hyperbolic;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>Hyperbolic surface or colour codes. The named ones are the 30 of arXiv:2409.14283.</summary>
internal sealed class HyperbolicFamily(bool colour)
    : CodeFamily(colour ? "hyperbolic-color" : "hyperbolic-surface", "r", "s", "relators")
{
    public override IEnumerable<NamedCode> Members => colour ? ColourCodes : SurfaceCodes;

    private NamedCode[] SurfaceCodes =>
    [
        Member(4, 5, (60, 8, 6, 4), "(aabb)^3"),
        Member(4, 5, (160, 18, 8, 6), "(aabbAbb)^2"),
        Member(4, 5, (360, 38, 8, 8), "(aabb)^4"),
        Member(4, 5, (660, 68, 10, 8), "(aBaBaBaBB)^2"),
        Member(4, 5, (1800, 182, 10, 10), "(aabbaBaBBaB)^2"),
        Member(4, 5, (1920, 194, 12, 10), "(aabbaaBabbAbb)^2"),
        Member(4, 6, (36, 8, 4, 4), "(aabb)^2"),
        Member(4, 6, (336, 58, 8, 6), "aabbbaBabABBaBBB"),
        Member(4, 6, (864, 146, 10, 8), "aabbaabbbaaBBAABBB"),
        Member(5, 5, (30, 8, 3, 3), "(aB)^3"),
        Member(5, 5, (40, 10, 4, 4), "(aabb)^2"),
        Member(5, 5, (80, 18, 5, 5), "aabbAbbaaB"),
        Member(5, 5, (150, 32, 6, 6), "aabbAbAABBaB"),
        Member(5, 5, (900, 182, 8, 8), "aabbAbAbAABBaBaB"),
        Member(5, 6, (60, 18, 4, 3), "(aabb)^2"),
        Member(5, 6, (120, 34, 6, 5), "aabbAbbaaBB"),
        Member(5, 6, (2520, 674, 8, 6), "(aabbaBB)^2", "(aaBB)^4"),
    ];

    private NamedCode[] ColourCodes =>
    [
        Member(4, 6, (24, 8, 4, 4), "abcacb"),
        Member(4, 6, (120, 24, 6, 6), "ababcbacabc"),
        Member(4, 6, (216, 40, 8, 8), "abcabcacbacb"),
        Member(4, 6, (1320, 224, 10, 10), "ababcabcacbabcabacabc"),
        Member(4, 6, (1440, 244, 12, 12), "(abcacb)^3", "(ababcabcabc)^2"),
        Member(4, 8, (32, 12, 4, 4), "abacbc"),
        Member(4, 8, (400, 104, 8, 8), "ababcababcabcbac", "(abacbc)^5"),
        Member(4, 8, (2688, 676, 12, 12), "(ababcacbc)^2", "(abacbc)^3"),
        Member(4, 10, (40, 16, 4, 4), "abcacb"),
        Member(4, 10, (1000, 304, 8, 8), "abcabcacbacb"),
        Member(5, 8, (320, 116, 4, 4), "abcabcabcacb"),
        Member(5, 8, (360, 130, 6, 6), "ababcabcacabc"),
        Member(5, 8, (1920, 676, 8, 8), "ababcbcacabcabc"),
    ];

    public override CodeDraft Read(YamlValue spec, CodeDraft file)
    {
        (int r, int s) = (spec["r"].AsInt(2, Tiling.MaxSides), spec["s"].AsInt(2, Tiling.MaxSides));
        var tiling = new Tiling(colour, r, s, spec["s"].Place);
        YamlValue relators = spec["relators"];
        IReadOnlyList<YamlValue> words = relators.IsScalar ? [relators] : relators.Items;
        return words.Count <= CodeLimits.Relators
            ? tiling.Quotient(words.Select(word => Relator.Parse(word.AsString(), tiling, word.Place)), relators.Place)
            : throw relators.Error($"there are more relators than the limit of {CodeLimits.Relators}");
    }

    private NamedCode Member(int r, int s, (int N, int K, int DX, int DZ) parameters, params string[] relators) =>
        new($"{(colour ? "hcc" : "hsc")}-{r}-{s}-{parameters.N}", parameters, place =>
        {
            var tiling = new Tiling(colour, r, s, place);
            return tiling.Quotient(relators.Select(relator => Relator.Parse(relator, tiling, place)), place);
        });
}
