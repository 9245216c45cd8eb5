using System.IO.Compression;
using System.Numerics;
using System.Text;
using CsCheck;
using FpnCompiler.Codes.Export;
using FpnCompiler.Files;
using static FpnCompiler.Codes.Tests.Samples;

namespace FpnCompiler.Codes.Tests;

/// <summary>Codes as other programs write them.</summary>
public class OtherFormatTests
{
    /// <summary>The checks XXI and YYI, as an alist over GF(4).</summary>
    internal const string Quaternary = "3 2\n2 2\n2 2 0\n2 2\n1 2\n1 2\n0 0\n1 2\n1 2\n1 1\n3 3\n1 3\n1 3\n0 0\n";

    private const string Small = "4: X 0 1 2 3; Z 0 1; Z 2 3";

    [Theory]
    [InlineData("a.m", "% a code\nn = 4;\nHx = [1 1 1 1];\nHz = sparse([1, 1, ...\n 0, 0\n0 0 1 1\n]);\ndisp(n)")]
    [InlineData("a.txt", "Hx =\n\n  1  1  1  1\n\nHz =\n\n  1  1  0  0\n  0  0  1  1\n")]
    [InlineData("a.csv", "H_Z\nq0,q1,q2,q3\n1,1,0,0\n0,0,1,1\nH_X\n1,1,1,1")]
    [InlineData("a.mat", "# name: Hx\n# type: matrix\n 1 1 1 1\n\n# name: Hz\n# type: matrix\n 1 1 0 0\n 0 0 1 1\n")]
    [InlineData("a.py", "import numpy as np\nhx = np.array([[1, 1, 1, 1]], dtype=int)\nhz = np.array([\n[1, 1,\n0, 0],\n[0, 0, 1, 1]\n])")]
    [InlineData("a.g", "GX := [[1,1,1,1]] * One(GF(2));;\nGZ := [ [ Z(2)^0, Z(2)^0, 0*Z(2), 0*Z(2) ], [ 0*Z(2), 0*Z(2),\n Z(2)^0, Z(2)^0 ] ];")]
    [InlineData("a.txt", "[[4,1,2]]\n[1 1 1 1|0 0 0 0]\n[0 0 0 0|1 1 0 0]\n[0 0 0 0|0 0 1 1]")]
    [InlineData("a.txt", "1111|0000\n0000|1100\n0000|0011")]
    [InlineData("a.txt", "1;1;1;1|0;0;0;0\n0;0;0;0|1;1;0;0\n0;0;0;0;|;0;0;1;1")]
    [InlineData("a.txt", " 1 1 1 1 . . . .\n . . . . 1 1 . .\n . . . . . . 1 1")]
    [InlineData("a.json", """{"H_X": [[1,1,1,1]], "HZ": [[1,1,0,0],[0,0,1,1]], "N": 4, "K": 1, "d": 2, "by": "me", "Lx": 7}""")]
    [InlineData("a.json", """{"x_stabilizers": [[1,2,3,4]], "z_stabilizers": [[1,2],[3,4]]}""")]
    [InlineData("a.json", """{"code_type": "CSS", "checksX": ["XXXX"], "checksZ": ["ZZII", "IIZZ"]}""")]
    [InlineData("a.json", """{"H": [[1,1,1,1,0,0,0,0],[0,0,0,0,1,1,0,0],[0,0,0,0,0,0,1,1]]}""")]
    [InlineData("a.yaml", "Stabilizers: [XXXX, ZZII, IIZZ]\nName: a")]
    [InlineData("a.txt", "XXXX\nZZII\nXXYY")]
    [InlineData("a.g", "F:=GF(2);;\nHx:=One(F)*[[1,1,1,1]];;\nHz := Z(2)^0 * [[1,1,0,0],[0,0,1,1]];;")]
    [InlineData("a.txt", "gap> Display(Hx);\n 1 1 1 1\ngap> Display(Hz);\n 1 1 . .\n . . 1 1")]
    [InlineData("a.txt", ">> Hx\n\nHx =\n  1  1  1  1\n>> Hz\nHz =\n  1  1  0  0\n  0  0  1  1\n")]
    [InlineData("a.m", "n = 4; Hx = gf([1 1 1 1]); Hz = [1 1 0 0; 0 0 1 1];")]
    [InlineData("a.m", "function [Hx, Hz] = a()\nHx = [ ...\n1, 1, 1, 1];\nHz = [1 1 0 0; ...\n0 0 1 1];\nend")]
    [InlineData("a.sage", "Hx = matrix(GF(2), [[1, 1, 1, 1]])\nHz = galois.GF2([[1, 1, 0, 0], [0, 0, 1, 1]])")]
    [InlineData("a.txt", "Hx: [[1 1 1 1]]\nHz: [[1 1 0 0]\n [0 0 1 1]]")]
    [InlineData("a.txt", ">>> code.hx\narray([[1, 1, 1, 1]])\n>>> code.hz\narray([[1, 1, 0, 0],\n[0, 0, 1, 1]])")]
    [InlineData("a.txt", "{'hx': [[1, 1, 1, 1]], 'hz': [[1, 1, 0, 0], [0, 0, 1, 1]]}")]
    [InlineData("a.txt", "[stim.PauliString(\"+XXXX\"), stim.PauliString(\"+ZZ__\"), stim.PauliString(\"+__ZZ\")]")]
    [InlineData("a.csv", "name,stabilizer\nS1,XXXX\nS2,ZZII\nS3,IIZZ")]
    [InlineData("a.csv", "check;q1;q2;q3;q4\nZ1;1;1;0;0\nX1;1;1;1;1\nZ2;0;0;1;1")]
    [InlineData("a.csv", "x0,x1,x2,x3,z0,z1,z2,z3\n1,1,1,1,0,0,0,0\n0,0,0,0,1,1,0,0\n0,0,0,0,0,0,1,1")]
    [InlineData("a.json", """{"stabilizers": {"X": [[1,1,1,1]], "Z": [[1,1,0,0],[0,0,1,1]]}, "rate": NaN}""")]
    [InlineData("a.csv", "Hx\n1,1,1,1\nHz\nrow,V1,V2,V3,V4\n1,1,1,0,0\n2,0,0,1,1")]
    [InlineData("a.m", "H = [1 1 1 1 0 0 0 0; 0 0 0 0 1 1 0 0; 0 0 0 0 0 0 1 1];\nw = [4 2 2];")]
    [InlineData("a.csv", ",0,1,2,3\nX0,1.0,1.0,1.0,1.0\nZ0,1,1,0,0\nZ1,0,0,1,1")]
    public void AWholeCodeIsRead(string name, string text) =>
        Assert.Equal(Small, Reference.Supports(LoadFile(name, text)));

    [Theory]
    [InlineData(".m", "H = [1 0 1 0 1 0 1;\n0 1 1 0 0 1 1;\n0 0 0 1 1 1 1];")]
    [InlineData(".txt", " 1 . 1 . 1 . 1\n . 1 1 . . 1 1\n . . . 1 1 1 1")]
    [InlineData(".txt", "1.1.1.1\n.11..11\n...1111")]
    [InlineData(".txt", "[[1 0 1 0\n  1 0 1]\n [0 1 1 0\n  0 1 1]\n [0 0 0 1\n  1 1 1]]")]
    [InlineData(".txt", "1 0 1|0 1 0 1\n0 1 1|0 0 1 1\n0 0 0|1 1 1 1")]
    [InlineData(".txt", "0 2 4 6\n1 2 5 6\n3 4 5 6")]
    [InlineData(".csv", "Checks\n1;3;5;7\n2;3;6;7\n7;6;5;4")]
    [InlineData(".json", "[[0,2,4,6],[1,2,5,6],[3,4,5,6]]")]
    [InlineData(".txt", "array([[1,0,1,0,1,0,1],\n[0,1,1,0,0,1,1],\n[0,0,0,1,1,1,1]],\n dtype=uint8)")]
    [InlineData(".g", "return [ [ 1, 0, 1, 0, 1, 0, 1 ], [ 0, 1, 1, 0, 0, 1, 1 ],\n[ 0, 0, 0, 1, 1, 1, 1 ] ];")]
    [InlineData(".csv", "\"g1\",1,0,1,0,1,0,1\n\"g2\",0,1,1,0,0,1,1\n\"g3\",0,0,0,1,1,1,1")]
    public void AMatrixIsRead(string extension, string text) =>
        Assert.Equal(Steane, Reference.Supports(LoadPair(extension, Encoding.UTF8.GetBytes(text))));

    [Theory]
    [InlineData("a.m", "Hx = [1 1 1 1]';\nHz = [1 1 1 1];", 1, "Hx is computed")]
    [InlineData("a.m", "Hx = [1 1 1 1];\nHz = [1 1 1 1];\nHz(1, 1:2) = 0;", 3, "Hz is computed")]
    [InlineData("a.m", "Hx = sparse([1 1], [2 3], [1 1]);\nHz = [1 1 1];", 1, "Hx is computed")]
    [InlineData("a.m", "A = [1 1];\nHx = kron(A, A);", 2, "Hx is computed")]
    [InlineData("a.m", "Hx = [1 1 1 1];\nHz = [1 1 0 0;\n", 2, "cut short")]
    [InlineData("a.m", "A = [1 1 1 1];\nB = [1 1 0 0];", 1, "not clear which")]
    [InlineData("a.txt", "Hx:\n1 1 1 1\nHz:\n1 1 0 0\nO 0 1 1", 5, "found 'O'")]
    [InlineData("a.txt", "[[1 0 ... 0 1]\n [1 1 ... 1 1]]", 1, "not in a known format")]
    [InlineData("a.txt", "3 7\n0 2 4 6\n1 2 5 6\n3 4 5 6", 1, "numbers of checks and qubits")]
    [InlineData("a.txt", "2 0 1\n3 1 2 4\n2 5 6", 1, "their weights")]
    [InlineData("a.txt", "O 2 4 6\n1 2 5 6", 1, "found 'O'")]
    [InlineData("a.txt", "1100\n0120\n1010", 2, "modulo 2")]
    [InlineData("a.txt", "1 1 0|0 0 1\n0 1 1|1 0 0", 1, "not a CSS code")]
    [InlineData("a.txt", "1 1 1 1 0 0\n0 0 1 1 1 1", 0, "no partner")]
    [InlineData("a_hx.txt", "1 1 0 0\n0 0 1 1", 0, "no partner")]
    [InlineData("a.yaml", "hx: [10010, 01001, 10100, 01010]\nhz: [01100, 00110, 00011, 10001]", 2, "halves of a code that is not CSS")]
    [InlineData("a.yaml", "hx: [1111]\nHx: [1100]\nhz: [1111]", 1, "name the same matrix")]
    [InlineData("a.yaml", "checks: [XXXX]\nd: 2\ndistance: 2", 3, "given twice")]
    [InlineData("a.json", """{"hx": [[1,1,1]], "hz": [[1,1,0]], "guages": []}""", 1, "did you mean 'gauges'?")]
    [InlineData("a.txt", "R 0 1\nCX 0 1\nM 0 1\nDETECTOR rec[-1]", 0, "a Stim circuit")]
    [InlineData("a.txt", "error(0.1) D0 L0\nerror(0.1) D0", 0, "a detector error model")]
    [InlineData("a.m", "Hx = [1 1 1 1];\nHz = [1 1 1 1];\nn = 4; Hz(1, 1:2) = 0;", 3, "Hz is computed")]
    [InlineData("a.py", "Hx = np.array([[1, 1], [1, 1]], dtype=int).T\nHz = [[1, 1]]", 1, "Hx is computed")]
    [InlineData("a.csv", "X1,1,1,1,1\nZ1,1,1,0,0\nY1,0,0,1,1", 3, "each must give a basis")]
    [InlineData("a_hx.csv", "X1,1,1,0,0\nX2,0,0,1,1", 0, "no partner")]
    public void ADoubtfulFileIsRefusedWithItsCause(string name, string text, int line, string cause) =>
        AssertRefused(() => LoadFile(name, text), line, cause);

    [Theory]
    [InlineData("a.txt", "1 1 1 1 0 0 0 0\n0 0 0 0 1 1 1 1", "read as a whole code [X|Z] on 4 qubits")]
    [InlineData("a.yaml", "hx: [[1,2,3,4]]\nhz: [[1,2,3,4]]", "count from 1")]
    [InlineData("a.yaml", "hx: [1111]\nhz: [1111]\ngx: [1100]", "'gx'")]
    [InlineData("a.yaml", "hx: [1111]\nhz: [1111]\nlx: [1000]", "logical operators are passed over")]
    public void AGuessIsNeverSilent(string name, string text, string warning)
    {
        CssCode code = LoadFile(name, text);
        Assert.Equal((4, 2), (code.N, code.K));
        Assert.Contains(warning, Assert.Single(code.Warnings));
    }

    [Fact]
    public void NumpyArraysMayBeSymplecticOrListsOrOtherwiseNamed()
    {
        long[] symplectic = [1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1];
        Assert.Equal(Small, Reference.Supports(LoadFile("a.npy", Npy("|u1", "3, 8", symplectic))));
        CssCode code = LoadFile("a.npz", Npz(
            ("x_checks", Npy("<i8", "1, 4", [0, 1, 2, 3])),
            ("pcm_Z", Npy("<i8", "2, 2", [0, 1, 2, 3])),
            ("Lx", Npy("|b1", "1, 4", [0, 0, 1, 1]))));
        Assert.Equal(Small, Reference.Supports(code));
        Assert.Equal<int>([2, 3], code.Logicals(Basis.X)[0]);
    }

    [Fact]
    public void AWorkbookIsNamedAsOne()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            zip.CreateEntry("xl/workbook.xml");
        }

        AssertRefused(() => LoadFile("a.xlsx", bytes.ToArray()), 0, "save the sheet as CSV");
    }

    [Fact]
    public void AnAlistOverGf4IsAWholeCode()
    {
        Assert.Equal("3: X 0 1; Z 0 1", Reference.Supports(Load("a.alist", Quaternary)));
        AssertRefused(() => Load("a.alist", Quaternary.Replace("1 3\n0 0", "1 2\n0 0")), 13, "the same in its row and its column");
    }

    [Fact]
    public void MixingGeneratorsKeepsTheGroupAndAHadamardMayBreakCss() => Gen.Select(RandomCodes.Small, Gen.Int).ForAll(
        sample =>
        {
            (CssCode code, int seed) = sample;
            var random = new Random(seed);
            BigInteger[] rows = [.. code.Checks.Select(check => Row(check, code.N))];
            for (int i = 0; i < 2 * rows.Length; i++)
            {
                (int to, int from) = (random.Next(rows.Length), random.Next(rows.Length));
                rows[to] ^= to == from ? 0 : rows[from];
            }

            // A Hadamard on qubit 0 swaps its two columns.
            BigInteger columns = 1 | (BigInteger.One << code.N);
            rows = seed % 2 == 0 ? rows : [.. rows.Select(row => Reference.Odd(row & columns) ? row ^ columns : row)];
            BigInteger xColumns = (BigInteger.One << code.N) - 1;
            bool css = Reference.Rank([.. rows, .. rows.Select(row => row & xColumns)]) == Reference.Rank(rows);
            string text = string.Join('\n', rows.Select(row => string.Concat(
                Enumerable.Range(0, code.N)
                    .Select(qubit => "IXZY"[(int)((row >> qubit & 1) + (2 * (row >> (code.N + qubit) & 1)))]))));
            if (!css)
            {
                Assert.Contains("not a CSS code", Assert.Throws<InputException>(() => Load("a.txt", text)).Cause);
                return;
            }

            CssCode read = Load("a.txt", text);
            Assert.Equal(code.K, read.K);
            Assert.Equal(
                Reference.Rank(rows), Reference.Rank([.. rows, .. read.Checks.Select(check => Row(check, code.N))]));
        });

    [Fact]
    public void ZIsTheProductOfXAndY()
    {
        const string size = "family: bivariate-bicycle\nl: 6\nm: 4\n";
        Assert.Equal(
            SpecWriter.Write(Load("a.yaml", size + "a: 1 + x^3*y^3\nb: x^2*y + x^-1*y^-1")),
            SpecWriter.Write(Load("a.yaml", size + "a: 1 + z^{3}\nb: x*Z + z^-1")));
    }

    [Fact]
    public void ANameInALegacyCodePageIsKeptWithAWarning()
    {
        CssCode code = LoadFile("a.yaml", [.. "name: é Z"u8, 0xE9, .. "mor"u8, 0x96, .. "1\nchecks: [XXXX]"u8]);
        Assert.Equal("é Zémor–1", code.Name);
        Assert.Contains("Windows-1252", Assert.Single(code.Warnings));
    }

    private static BigInteger Row(Check check, int n) => Reference.Bits(check.Qubits) << (n * (int)check.Basis);
}
