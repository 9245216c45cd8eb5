using System.Text;
using FpnCompiler.Codes.Export;
using FpnCompiler.Files;
using static FpnCompiler.Codes.Tests.Samples;

namespace FpnCompiler.Codes.Tests;

public class BadInputTests
{
    private const string Hyperbolic = "family: hyperbolic-surface\nr: 5\ns: 5\nrelators: ";
    private const string Banner = "%%MatrixMarket matrix coordinate ";

    [Theory]
    [InlineData("a.txt", "X0,0,1\n\nZ0,1,2", 3, "Z0 anticommutes with X0 (line 1)")]
    [InlineData("a.txt", "X0,0,1\nX1,1,-2", 2, "qubit -2 of X1 is out of range")]
    [InlineData("a.txt", "X0,0,1\nX1,1,999999999", 2, "out of range")]
    [InlineData("a.txt", "X0,0,1\nX1,1,1", 2, "names qubit 1 twice")]
    [InlineData("a.txt", "X0,0,1\nX0,1,2", 2, "two different checks are named X0")]
    [InlineData("a.txt", "X0,0,1\nX1,1,2.5", 2, "found '2.5'")]
    [InlineData("a.txt", "X0,O,1\nX1,1,2", 1, "found 'O'")]
    [InlineData("a.txt", "", 1, "empty")]
    [InlineData("a.yaml", "# nothing\n", 1, "empty")]
    [InlineData("a.txt", "X0,0,1\nZ0,0,1", 2, "k = 0")]
    [InlineData("a.txt", "Y0,0,1\nZ0,0,1", 1, "not CSS")]
    [InlineData("a.txt", "XXXXI\nXZZXI", 2, "not a CSS code")]
    [InlineData("a.txt", "XXQX\nZZZZ", 1, "expected a Pauli string")]
    [InlineData("a.txt", "XXXX\nZZZ", 2, "3 letters")]
    [InlineData("a.txt", "Dear reader", 1, "not in a known format")]
    [InlineData("a.txt", SteaneTanner + "OX0,0", 7, "this logical X anticommutes with Z0")]
    [InlineData("a.txt", SteaneTanner + "OX0,0,2,4,6", 7, "not independent")]
    [InlineData("a.txt", "X0,0,1,2,3\nOZ0,0,1", 2, "k = 3")]
    [InlineData("a.csv", "1,0,l,1\n0,1,1,0", 1, "found 'l'")]
    [InlineData("a.csv", "1,0,1\n0,1", 2, "2 entries")]
    [InlineData("a.csv", "1,,1,\n,1,,1", 1, "a cell is empty")]
    [InlineData("a.csv", "1,0,1\n#DIV/0!,1,1", 2, "error value")]
    [InlineData("a.csv", "1,0,#N/A\n0,1,#N/A", 1, "error value")]
    [InlineData("a.csv", "1,0,1\n0,2,1", 2, "modulo 2")]
    [InlineData("a.alist", "2 1\n1 2\n1 1\n2\n1\n1\n1", 7, "ends early")]
    [InlineData("a.alist", "2 2\n1 1\n1 1\n1 1\n1\n2\n2\n1", 7, "disagrees")]
    [InlineData("a.mtx", "2 2 1\n1 1 1", 1, "%%MatrixMarket")]
    [InlineData("a.mtx", Banner + "integer general\n2 2 2\n1 1 1", 2, "promises 2 entries")]
    [InlineData("a.mtx", Banner + "integer general\n2 2 1\n0 1 1", 3, "out of range")]
    [InlineData("a.mtx", Banner + "integer general\n2000000000 2 1", 2, "limit")]
    [InlineData("a.mtx", Banner + "integer general\n% Field: GF(5)\n1 1 0", 2, "GF(2)")]
    [InlineData("a.mtx", Banner + "complex general\n1 2 2\n1 1 1 0\n1 2 0 1", 3, "not a CSS code")]
    [InlineData("a.json", "{\"code_type\":\n\"stabilizer\"}", 2, "not a CSS code")]
    [InlineData("a.json", "{\"code_type\": \"CSS\", \"n\": 2, \"checks\": {\"Z\": [],\n\"X\": [[0, 2]]}}", 2, "the qubits are 0 to 1")]
    [InlineData("a.yaml", "checks: [XX]\ndistanse: 2", 2, "did you mean 'distance'?")]
    [InlineData("a.yaml", "n: 3\nchecks:\n  X:\n  - [0, 3]", 4, "out of range")]
    [InlineData("a.yaml", "checks:\n  Y: [[0, 1]]", 2, "unknown key 'Y'")]
    [InlineData("a.yaml", "checks:\n  X: [ZZ]", 2, "stands under X")]
    [InlineData("a.yaml", "checks: [XXXX]\nk: 2", 2, "give 3")]
    [InlineData("a.yaml", "formatVersion: 2\nnewKey: 1", 1, "newer")]
    [InlineData("a.yaml", "checks:\n- {qubits: XXI, colour: red}\n- {qubits: IXX, color: 0}", 3, "one colour")]
    [InlineData("a.yaml", "checks:\n- {qubits: XXI, colour: red}\n- IXX", 3, "has no colour")]
    [InlineData("a.yaml", "checks:\n- {qubits: XXI, steps: [0, 1]}\n- {qubits: IXX, steps: [1, 2]}", 3, "both use qubit 1 in step 1")]
    [InlineData("a.yaml", "checks:\n- {qubits: XXI, steps: [0, 1]}\n- {qubits: ZZI, steps: [1, 0]}", 3, "entangle the ancillas of Z0 and X0")]
    [InlineData("a.yaml", "family: torik", 1, "did you mean 'toric'?")]
    [InlineData("a.yaml", "family: generalised-bicycle\nl: 5\na: 1 + x^5\nb: x", 3, "cancel")]
    [InlineData("a.yaml", "family: bivariate-bicycle\nl: 99999\nm: 99999\na: x\nb: y", 2, "limit")]
    [InlineData("a.yaml", Hyperbolic + "[(aabb)^9]", 4, "infinite")]
    [InlineData("a.yaml", Hyperbolic + "[aab]", 4, "collapse")]
    [InlineData("a.yaml", Hyperbolic + "[abc]", 4, "'c' is not a generator")]
    [InlineData("a.yaml", Hyperbolic + "[((ab)^9999)^9999]", 4, "limit")]
    public void AFaultIsGivenItsLineAndCause(string name, string text, int line, string cause) =>
        AssertRefused(() => Load(name, text), line, cause);

    [Fact]
    public void TooHeavyAndTooCrowdedChecksAreRefused()
    {
        AssertRefused(() => Load("a.txt", new string('X', 1001)), 1, "weight 1001");
        AssertRefused(() => Load("a.txt", string.Concat(Enumerable.Range(1, 1001).Select(i => $"X{i},0,{i}\n"))), 1001, "in 1001 checks");
    }

    [Fact]
    public void BadNumpyFilesAreExplained()
    {
        byte[] array = Npy("<i8", "3, 7", HammingEntries);
        AssertRefused(() => LoadPair(".npy", array[..^1]), 0, "cut short");
        AssertRefused(() => LoadPair(".npy", Npy("|O", "", [])), 0, "pickled");
        AssertRefused(() => LoadPair(".npz", Npz(("arr_0", array), ("arr_1", array))), 0, "not clear which");

        // The size that the zip's directory states is refused before anything is unzipped.
        byte[] zip = Npz(("arr_0", array));
        zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0x7F;
        AssertRefused(() => LoadPair(".npz", zip), 0, "limit");
    }

    /// <summary>Set FPNC_FUZZ_CASES for a longer run.</summary>
    [Fact]
    public void MutatedFilesAreReadOrRefused()
    {
        CssCode code = CssCode.Load("surface-3");
        (string Name, string Text)[] texts =
        [
            ("a.txt", CodeExport.ToTanner(code)), ("a.yaml", SpecWriter.Write(code)), ("a.yaml", SpecWriter.Write(CssCode.Load("steane"))),
            ("a.mtx", CodeExport.ToMatrixMarket(code)), ("a.json", CodeExport.ToChallengeJson(code)), ("a.csv", Hamming),
            ("a.alist", HammingAlist),
            ("a.mtx", "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n1\n1\n"), ("a.txt", "XXXXII\n-Z0*Z1\ng: IIZZ__"),
            ("a.yaml", "family: hyperbolic-surface\nr: 3\ns: 3\nrelators: [(a^-2 B)^6]"),
            ("a.yaml", "{family: bivariate-bicycle, l: 3, m: 3, a: 1+x*y, b: 1+y^2}"),
            ("a.yaml", "family: hypergraph-product\nh1: &h [110, [0,1,1]]\nh2: *h"),
            ("a.m", "Hx = sparse([1 1 ...\n1 1]);\nHz = Hx;"), ("a.txt", "0 1 2 3\n2 3 4 5"), ("a.txt", "1 1 . .|. . 1 1\n1100|1100"),
            ("a.yaml", "gauges: [XXII, IIXX, ZIZI, IZIZ]\nchecks: [XXXX, YYYY]"), ("a.alist", OtherFormatTests.Quaternary),
            ("a.json", """{"H_X": [[1,2,3,4]], "z_checks": ["ZZZZ"], "lx": [[1,1,0,0]], "D": 2}"""),
        ];
        (string Name, byte[] Bytes)[] seeds =
        [
            .. texts.Select(seed => (seed.Name, Encoding.UTF8.GetBytes(seed.Text))),
            ("a.npy", Npy("<f4", "3, 7", HammingEntries)), ("a.npz", SparseHamming("csc")), ("a.npz", SparseHamming("coo")),
            ("a.mat", new MatWriter(false).Steane(sparse: true)), ("a.mat", new MatWriter(true).Steane(sparse: false)),
            ("a.mat", MatlabTests.FromSciPy),
        ];
        var random = new Random(1);
        int cases = int.TryParse(Environment.GetEnvironmentVariable("FPNC_FUZZ_CASES"), out int more) ? more : 3000;
        int refused = 0;
        for (int i = 0; i < cases; i++)
        {
            (string name, byte[] seed) = seeds[i % seeds.Length];
            byte[] bytes = Mutated(seed, random);
            Exception? failure = Record.Exception(() => CodeLoader.Read(bytes, name) is var file && file.Matrix is { } matrix
                ? matrix.Transposed().ToSparse()
                : file.Draft.Build().WithoutRedundantChecks());
            Assert.True(failure is null or InputException, $"{name}:\n{Encoding.Latin1.GetString(bytes)}\n{failure}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, cases / 4, cases - (cases / 20));
    }

    private static byte[] Mutated(byte[] seed, Random random)
    {
        string[] pieces =
        [
            "0", "1", "-", "4294967296", "2147483647", "1e9", "\n", ",", ";",
            "[", "]", "{", "(", ")", ":", " ", "\"", "X", "Y", "^", "&a", "*a", "!",
        ];
        List<byte> bytes = [.. seed];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count);
            int length = Math.Min(random.Next(1, 12), bytes.Count - at);
            switch (random.Next(6))
            {
                case 0: bytes.RemoveRange(at, random.Next(8) == 0 ? bytes.Count - at : length); break;
                case 1: bytes.InsertRange(at, bytes[at..(at + length)]); break;
                case 2: bytes[at] = (byte)random.Next(256); break;
                case 3: bytes[at] = seed[random.Next(seed.Length)]; break;
                default: bytes.InsertRange(at, Encoding.UTF8.GetBytes(pieces[random.Next(pieces.Length)])); break;
            }
        }

        return [.. bytes];
    }
}
