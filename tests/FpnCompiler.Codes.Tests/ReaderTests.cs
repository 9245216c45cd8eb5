using System.Text;
using FpnCompiler.Codes.Export;
using static FpnCompiler.Codes.Tests.Samples;

namespace FpnCompiler.Codes.Tests;

public class ReaderTests
{
    [Theory]
    [InlineData("a.txt", SteaneTanner)]
    [InlineData("a.txt", "[[7,1,3]]\n" + SteaneTanner)]
    [InlineData(
        "a.csv", "Steane code\ncheck;qubits\n\nx0;0;2;4;6;;\n# comment\nx1\t1\t2\t5\t6\n\"X2\",6,5,4,3,\nZ0 0 2 4 6\nZ1: 1, 2, 5, 6\nZ2,3,4,5,6")]
    [InlineData("a.txt", "XIXIXIX\n+_XX__XX\niiixxxx\ng4: Z I Z I Z I Z\nZ1*Z2*Z5*Z6\nZ3 Z4 Z5 Z6")]
    [InlineData("a.txt", "[[7,1,3]] generators\n['XIXIXIX', 'IXXIIXX', 'IIIXXXX',\n 'ZIZIZIZ', 'IZZIIZZ', 'IIIZZZZ']")]
    [InlineData("a.json", "[\"XIXIXIX\", \"IXXIIXX\", \"IIIXXXX\", \"ZIZIZIZ\", \"IZZIIZZ\", \"IIIZZZZ\"]")]
    [InlineData("a.yml", "checks: [XIXIXIX, IXXIIXX, IIIXXXX, ZIZIZIZ, IZZIIZZ, {qubits: Z3 Z4 Z5 Z6}]")]
    [InlineData("a", "name: a\nchecks:\n  x: &faces [[0,2,4,6], [1,2,5,6], [3,4,5,6]]\n  z: *faces")]
    [InlineData("a.yaml", "hx: &h [1010101, 0110011, 0001111]\nhz: *h")]
    [InlineData("a.yaml", "family: Steane")]
    public void AWholeCodeIsReadHoweverItIsWritten(string name, string text) => Assert.Equal(Steane, Reference.Supports(Load(name, text)));

    [Theory]
    [InlineData(".txt", Hamming)]
    [InlineData(".txt", "Hx\n3 7\n1010101\n0110011\n0001111")]
    [InlineData(".txt", "[[1 0 1 0 1 0 1]\n [0 1 1 0 0 1 1]\n [0. 0. 0. 1.000e+00 1 1 1]]")]
    [InlineData(".txt", "[1 0 1 0 1 0 1; 0 1 1 0 0 1 1; 0 0 0 1 1 1 1];")]
    [InlineData(".txt", "[[1,0,1,0,1,0,1],[0,1,1,0,0,1,1],[0,0,0,1,1,1,1]]")]
    [InlineData(".json", "[[1,0,1,0,1,0,1],\n[0,1,1,0,0,1,1],[0,0,0,1,1,\n1,true]]")]
    [InlineData(".csv", ",0,1,2,3,4,5,6\n0,1,0,1,0,1,0,1\n1,0,1,1,0,0,1,1\n2,0,0,0,1,1,1,1")]
    [InlineData(".csv", "q0;q1;q2;q3;q4;q5;q6\n1,0;0,0;1,0;0,0;1,0;0,0;1,0\n0;1;1;0;0;1;1;\n;;;\n0;0;0;1,000E+00;1;1;1")]
    [InlineData(".txt", "```\n#####\n# Is it #REF?\n" + Hamming + "```")]
    [InlineData(".alist", HammingAlist)]
    [InlineData(".txt", "3 7\n4 3\n4 4 4\n1 1 2 1 2 2 3\n1 3 5 7\n2 3 6 7\n4 5 6 7\n1\n2\n1 2\n3\n1 3\n2 3\n1 2 3")]
    [InlineData(".mtx", "%%MatrixMarket matrix coordinate pattern general\n%\n3 7 12\n1 1\n1 3\n1 5\n1 7\n2 2\n2 3\n2 6\n2 7\n3 4\n3 5\n3 6\n3 7")]
    [InlineData(".mtx", "%%matrixmarket matrix array real general\n3 7\n1.0\n0\n0\n0\n1\n0\n1\n1\n0\n0\n0\n1\n1\n0\n1\n0\n1\n1\n1\n1\n-1e0")]
    public void AMatrixIsReadHoweverItIsWritten(string extension, string text) =>
        Assert.Equal(Steane, Reference.Supports(LoadPair(extension, Encoding.UTF8.GetBytes(text))));

    [Fact]
    public void Utf16AndCrlfChangeNothing() => Assert.Equal(
        Steane, Reference.Supports(
            LoadPair(".csv", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Hamming.Replace("\n", "\r\n").Replace(' ', '\t'))])));

    [Fact]
    public void NumpyFilesAreRead()
    {
        byte[] byColumns = Npy("|b1", "3, 7", Enumerable.Range(0, 21).Select(i => HammingEntries[(i % 3 * 7) + (i / 3)]), fortran: true);
        byte[][] files =
        [
            .. new[] { "<i8", ">i4", "|u1", "<f8", ">f4" }.Select(type => Npy(type, "3, 7", HammingEntries)),
            .. new[] { "csr", "csc", "coo" }.Select(SparseHamming),
            byColumns,
            Npz(("arr_0", byColumns)),
            Npz(("H_Z", byColumns), ("H_X", byColumns), ("notes", [])),
        ];
        Assert.All(files, file => Assert.Equal(Steane, Reference.Supports(LoadPair(".npz", file))));
    }

    [Theory]
    [InlineData("my code (1) [[7,1,3]]_hx.txt", "my code (1) [[7,1,3]]_hz.txt", "my code (1) [[7,1,3]]")]
    [InlineData("QX7.txt", "QZ7.txt", "QX7")]
    [InlineData("H_X_hex.txt", "H_Z_hex.txt", "hex")]
    public void ThePartnerIsFoundByNameFromEitherSide(string x, string z, string name)
    {
        using var folder = new ScratchFolder();
        string[] paths = [folder.Write(x, "1 1 1 1"), folder.Write(z, "1 1 0 0\n0 0 1 1")];
        Assert.All(paths, path => Assert.Equal("4: X 0 1 2 3; Z 0 1; Z 2 3", Reference.Supports(CssCode.Load(path))));
        Assert.Equal(name, CssCode.Load(paths[0]).Name);
    }

    [Fact]
    public void APartnerCanBeNamedAndAMissingOneIsAskedFor()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("hamming.txt", Hamming);
        Assert.Equal(Steane, Reference.Supports(CssCode.Load(path, path)));
        AssertRefused(() => CssCode.Load(path), 0, "--hz");
        AssertRefused(() => CssCode.Load(path, folder.Write("short.txt", "1 1")), 1, "has 2 columns");
        Assert.Equal(16, CssCode.Load(folder.Write("product.yaml", "family: hypergraph-product\nh1: hamming.txt")).K);
        AssertRefused(() => CssCode.Load(folder.Write("loop.yaml", "hx: loop.yaml\nhz: loop.yaml")), 0, "one matrix is needed");
    }

    [Fact]
    public void EmptyAndRepeatedChecksAndBareQubitsAreReported()
    {
        CssCode code = Load("a.txt", "X0\nX1,1,2,3,4\nX2,4,3,2,1\nZ0,1,2,3,4");
        Assert.Equal(("5: X 1 2 3 4; Z 1 2 3 4", 3), (Reference.Supports(code), code.K));
        Assert.Collection(
            code.Warnings,
            warning => Assert.EndsWith("empty checks are left out: X0", warning),
            warning => Assert.EndsWith("are left out: X2", warning),
            warning => Assert.Contains("qubits in no check", warning));
        Assert.Equal(1, CodeDistance.Of(code, Basis.X).Upper);
    }

    [Theory]
    [InlineData("OZ1,1,2\nOZ0,0,1")]
    [InlineData("OZ0,0,1\nOZ1,1,2\nOX0,1,2\nOX1,0,1")]
    public void GivenLogicalsAreKeptAndPaired(string logicals)
    {
        CssCode code = Load("a.txt", $"X0,0,1,2,3\nZ0,0,1,2,3\n{logicals}");
        Reference.AssertSound(code);
        Assert.Equal([0, 1, 1, 2], code.Logicals(Basis.Z).SelectMany(logical => logical));
        Assert.Empty(code.Warnings);
    }

    [Fact]
    public void UnpairedLogicalsAreReplacedWithAWarning()
    {
        CssCode code = Load("a.txt", "X0,0,1,2,3\nZ0,0,1,2,3\nOZ0,0,1\nOZ1,1,2\nOX0,0,2\nOX1,0,1");
        Reference.AssertSound(code);
        Assert.Contains("not in anticommuting pairs", Assert.Single(code.Warnings));
    }

    [Fact]
    public void AStatedDistanceThatIsPlainlyTooHighIsDropped() =>
        Assert.Null(Load("a.yaml", "checks: [XXXX, ZZZZ]\ndistance: 3").DeclaredDistance);

    [Fact]
    public void EveryExportReadsBack() => RandomCodes.Small.ForAll(
        code =>
        {
            Assert.All(
                [CodeExport.ToTanner(code), SpecWriter.Write(code), CodeExport.ToMatrixMarket(code), CodeExport.ToChallengeJson(code)],
                text => Assert.Equal(Reference.Supports(code), Reference.Supports(Load("a.txt", text))));
        },
        cases: 40);

    [Theory]
    [InlineData("surface-3")]
    [InlineData("hcc-4-6-24")]
    public void YamlKeepsStepsColoursLogicalsAndAnyName(string name)
    {
        CssCode original = CssCode.Load(name);
        CssCode code = CssCode.Create("a: \"b\" # \\ é 𝔽", original.N, original.Checks);
        CssCode back = Load("a.yaml", SpecWriter.Write(code));
        Assert.Equal(code.Name, back.Name);
        Assert.Equal<Check>(code.Checks, back.Checks);
        Assert.Equal(CodeExport.ToTanner(code), CodeExport.ToTanner(back));
    }

    [Theory]
    [InlineData("steane.yaml", 7, 1, 3)]
    [InlineData("shor.txt", 9, 1, 3)]
    [InlineData("hyperbolic.yaml", 40, 10, 4)]
    [InlineData("bicycle.yaml", 72, 12, 6)]
    [InlineData("subsystem.yaml", 4, 1, 2)]
    public void TheExamplesAreWhatTheySay(string name, int n, int k, int d)
    {
        CssCode code = CssCode.Load(Path.Combine(Outside.Root, "examples", "codes", name));
        Assert.Equal((n, k, d, d), (code.N, code.K, CodeDistance.Of(code, Basis.X).Lower, CodeDistance.Of(code, Basis.Z).Upper));
        Assert.Empty(code.Warnings);
    }

    [TheoryNeeding("shared")]
    [InlineData("tanner/150_32_6_6.txt", 150, 32)]
    [InlineData("tanner/30_8_3_3.txt", 30, 8)]
    [InlineData("tanner/24_8_4_4.txt", 24, 8, true)]
    [InlineData("json/72-12-6.json", 72, 12)]
    [InlineData("json/100-20-8.json", 100, 20)]
    [InlineData("json/144-12-12.json", 144, 12)]
    [InlineData("alist/lts_1_3_hx.alist", 15, 3)]
    [InlineData("dense/hsc40_hx.txt", 40, 10)]
    [InlineData("dense/toric_(nan,nan)-[[18,2,3]]_hx.txt", 18, 2)]
    [InlineData("mtx/hsc40_hx.mtx", 40, 10)]
    [InlineData("numpy/hsc40.npz", 40, 10)]
    [InlineData("numpy/lp_l=16_hx.npz", 544, 80)]
    [InlineData("numpy/steane/hx.npy", 7, 1, true)]
    public void OtherPeoplesFilesGiveTheirKnownParameters(string path, int n, int k, bool coloured = false)
    {
        CssCode code = CssCode.Load(Outside.Data($"codes/{path}"));
        Assert.Equal((n, k, coloured), (code.N, code.K, code.IsColourCode));
        Reference.AssertSound(code);
    }

    [FactNeeding("shared")]
    public void ASciPyMatrixWithoutAPartnerIsReadAndRefused() =>
        AssertRefused(() => CssCode.Load(Outside.Data("codes/numpy/hx_surface_3.npz")), 0, "one matrix (6 by 13)");
}
