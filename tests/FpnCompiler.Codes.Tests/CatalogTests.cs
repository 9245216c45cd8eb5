using System.Globalization;
using FpnCompiler.Codes.Hyperbolic;

namespace FpnCompiler.Codes.Tests;

public class CatalogTests
{
    public static TheoryData<string> Names => [.. CodeCatalog.Entries.Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void AnEntryHasItsPublishedParameters(string name)
    {
        CatalogEntry entry = CodeCatalog.Entries.Single(entry => entry.Name == name);
        CssCode code = CssCode.Load(name);
        (CodeDistance x, CodeDistance z) = (CodeDistance.Of(code, Basis.X), CodeDistance.Of(code, Basis.Z));
        Assert.Equal((name, entry.N, entry.K, entry.DistanceX, entry.DistanceZ), (code.Name, code.N, code.K, x.Upper, z.Upper));
        Assert.Equal(Math.Min(x.Upper, z.Upper), code.DeclaredDistance);
        Assert.Equal(
            (entry.Family == "hyperbolic-surface", entry.Family is "hyperbolic-color" or "steane"), (code.IsMatchable, code.IsColourCode));
        Assert.True((x.IsExact && z.IsExact) || (!code.IsMatchable && x.Upper >= 10));
        if (code.N <= 400)
        {
            Reference.AssertSound(code);
            Assert.True(Reference.IsLogical(code, Basis.X, Reference.Bits(x.Witness)));
        }
    }

    [FactNeeding("shared")]
    public void TheCatalogHasThePapersTable() => Assert.Equal(
        File.ReadLines(Outside.Data("hyperbolic-codes.tsv")).Skip(1)
            .Select(line => line.Split('\t'))
            .Select(row => string.Join(' ', [row[0], .. row[3..7]])),
        CodeCatalog.Entries.Take(30).Select(entry => $"{entry.Name} {entry.N} {entry.K} {entry.DistanceX} {entry.DistanceZ}"));

    [Theory]
    [InlineData("surface-2", 4, 1, 2, 2)]
    [InlineData("surface-3", 9, 1, 3, 3)]
    [InlineData("Surface_6", 36, 1, 6, 6)]
    [InlineData("toric-2", 8, 2, 2, 2)]
    [InlineData("toric-5", 50, 2, 5, 5)]
    [InlineData("color-3", 7, 1, 3, 3)]
    [InlineData("colour-666-5", 19, 1, 5, 5)]
    [InlineData("color-9", 61, 1, 9, 9)]
    [InlineData("color-488-5", 17, 1, 5, 5)]
    [InlineData("color-488-7", 31, 1, 7, 7)]
    [InlineData("color-488-9", 49, 1, 9, 9)]
    [InlineData("repetition-5", 5, 1, 5, 1)]
    [InlineData("Bacon_Shor-4", 16, 1, 4, 4)]
    public void AFamilyHasItsKnownParameters(string name, int n, int k, int dx, int dz)
    {
        CssCode code = CssCode.Load(name);
        (CodeDistance x, CodeDistance z) = (CodeDistance.Of(code, Basis.X), CodeDistance.Of(code, Basis.Z));
        Assert.Equal((n, k, dx, dx, dz, dz), (code.N, code.K, x.Lower, x.Upper, z.Lower, z.Upper));
        Assert.Equal(dx == dz ? dx : null, code.DeclaredDistance);
        Reference.AssertSound(code);
    }

    [Theory]
    [InlineData("Gross", "bb-144", false)]
    [InlineData("[[144, 12, 12]]", "bb-144", true)]
    [InlineData("[[7,1,3]]", "steane", true)]
    [InlineData("[[32,2,4]]", "toric-4", true)]
    public void ACodeIsFoundByItsNicknameOrParameters(string typed, string name, bool warns)
    {
        CssCode code = CssCode.Load(typed);
        Assert.Equal((name, warns), (code.Name, !code.Warnings.IsEmpty));
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(3, 2)]
    [InlineData(2, 6)]
    [InlineData(3, 4)]
    [InlineData(4, 3)]
    [InlineData(3, 5)]
    [InlineData(5, 3)]
    public void ARectangularPatchHasDXThenDZInItsName(int dx, int dz)
    {
        CssCode code = CssCode.Load($"surface-{dx}x{dz}");
        Assert.Equal(($"surface-{dx}x{dz}", dx * dz, 1), (code.Name, code.N, code.K));
        Assert.Equal((dx, dz), (Reference.Distance(code, Basis.X), Reference.Distance(code, Basis.Z)));
        Assert.Equal(Math.Min(dx, dz), code.DeclaredDistance);
        Assert.Equal(code.Checks, Samples.Load("a.yaml", $"{{family: surface, dX: {dx}, dZ: {dz}}}").Checks.AsEnumerable());
        Reference.AssertSound(code);
    }

    [Fact]
    public void ASquareRectangleIsTheSquareCode()
    {
        (CssCode square, CssCode rectangle) = (CssCode.Load("surface-5"), CssCode.Load("Surface_5X5"));
        Assert.Equal(square.Name, rectangle.Name);
        Assert.Equal(square.Checks, rectangle.Checks.AsEnumerable());
    }

    [Theory]
    [InlineData("surface-5", 5, 5)]
    [InlineData("surface-4x7", 4, 7)]
    public void NoHookErrorOfTheSurfaceCodeShortensALogical(string name, int rows, int columns)
    {
        CssCode code = CssCode.Load(name);
        Assert.Equal(3, code.Checks.Max(check => check.Steps.Max()));
        foreach (Check check in code.Checks.Where(check => check.Qubits.Length == 4))
        {
            // X logicals run down the rows, so an X hook must stay in one row; a Z hook in one column.
            int[] hook = [.. check.Qubits.Where((_, i) => check.Steps[i] >= 2)];
            Assert.Equal(check.Basis == Basis.X ? 1 : columns, hook[1] - hook[0]);
        }

        Assert.Equal(Enumerable.Range(0, rows), code.Logicals(Basis.X)[0].Select(qubit => qubit / columns));
    }

    [Theory]
    [InlineData("stean", "did you mean 'steane'?")]
    [InlineData("surfce-11", "did you mean 'surface-11'?")]
    [InlineData("hsc-5-5-151", "did you mean 'hsc-5-5-150'?")]
    [InlineData("color-4", "odd")]
    [InlineData("gros", "did you mean 'gross'?")]
    [InlineData("[[25,1,5]]", "could be surface-5 or bacon-shor-5")]
    [InlineData("[[5,1,3]]", "no code in the catalog")]
    [InlineData("toric-2000000000", "limit")]
    [InlineData("surface-501", "limit")]
    [InlineData("surface-2000000000x2000000000", "limit")]
    [InlineData("surface-1x5", "at least 2")]
    [InlineData("surfce-3x5", "did you mean 'surface-3x5'?")]
    [InlineData("toric-3x5", "no code or file is named")]
    public void ABadNameIsExplained(string name, string cause) => Samples.AssertRefused(() => CssCode.Load(name), 0, cause);

    [Theory]
    [InlineData(false, 3, 3, 12)]
    [InlineData(false, 3, 4, 24)]
    [InlineData(false, 3, 5, 60)]
    [InlineData(false, 2, 9, 18)]
    [InlineData(false, 3, 7, 168, "(abAB)^4")]
    [InlineData(false, 3, 7, 1092, "(a*b*a^-1*b^-1)^6")]
    [InlineData(false, 3, 7, 1, "(abAB)^5")]
    [InlineData(true, 3, 4, 24)]
    public void ToddCoxeterFindsKnownOrders(bool colour, int r, int s, int order, params string[] relators)
    {
        var tiling = new Tiling(colour, r, s, default);
        int[][] all = [.. tiling.Relators, .. relators.Select(relator => Relator.Parse(relator, tiling, default))];
        Assert.Equal(order, new CosetTable(tiling.Inverse, 100_000).Enumerate(all)![0].Length);
    }

    [Theory]
    [InlineData(false, 5, 5, "30 40 80")]
    [InlineData(true, 4, 6, "24")]
    public void SearchFindsTheCatalogsCodesAndPrintsSpecsThatLoad(bool colour, int r, int s, string sizes)
    {
        FoundCode[] found = [.. new HyperbolicSearch(r, s) { Colour = colour, MaxQubits = 100, MaxWordLength = 10, TimeLimit = null }.Run()];
        Assert.Subset(
            found.Select(one => one.Code.N).ToHashSet(), sizes.Split(' ').Select(n => int.Parse(n, CultureInfo.InvariantCulture)).ToHashSet());
        Assert.All(found, one => Assert.Equal(Reference.Supports(one.Code), Reference.Supports(Samples.Load("found.txt", one.Spec))));
    }
}
