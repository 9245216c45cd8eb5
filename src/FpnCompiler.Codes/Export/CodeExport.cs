using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Export;

/// <summary>Writes a code in other programs' text formats, which <see cref="CssCode.Load"/> reads back.</summary>
internal static class CodeExport
{
    /// <summary>The paper's Tanner text, with logical operators.</summary>
    public static string ToTanner(CssCode code)
    {
        RequireOrdinary(code);
        return string.Concat(Enum.GetValues<Basis>().SelectMany(basis =>
            Lines($"{basis}", code.Matrix(basis).Rows).Concat(Lines($"O{basis}", code.Logicals(basis)))));

        static IEnumerable<string> Lines(string label, IEnumerable<ImmutableArray<int>> supports) =>
            supports.Select((qubits, i) => $"{label}{i},{string.Join(',', qubits)}\n");
    }

    /// <summary>
    /// MatrixMarket: the integer matrix of one basis, or else the whole code as the complex matrix X + iZ.
    /// </summary>
    public static string ToMatrixMarket(CssCode code, Basis? basis = null)
    {
        RequireOrdinary(code);
        ImmutableArray<Check> checks = basis is null ? code.Checks : [.. code.ChecksOf(basis.Value)];
        string type = basis is null ? "complex" : "integer";
        var text = new StringBuilder($"%%MatrixMarket matrix coordinate {type} general\n% Field: GF(2)\n");
        text.AppendJoin(' ', checks.Length, code.N, checks.Sum(check => check.Qubits.Length)).Append('\n');
        foreach ((int row, Check check) in checks.Index())
        {
            string value = basis is not null ? "1" : check.Basis == Basis.X ? "1 0" : "0 1";
            text.AppendJoin("", check.Qubits.Select(qubit => $"{row + 1} {qubit + 1} {value}\n"));
        }

        return text.ToString();
    }

    /// <summary>
    /// The JSON of the qldpc-challenge, with a witness for each distance. The user must add the authors.
    /// </summary>
    public static string ToChallengeJson(CssCode code)
    {
        RequireOrdinary(code);
        (CodeDistance x, CodeDistance z) = (CodeDistance.Of(code, Basis.X), CodeDistance.Of(code, Basis.Z));
        return JsonText.Of(new
        {
            schema_version = "0.1",
            name = code.Name,
            code_type = "CSS",
            n = code.N,
            k = code.K,
            checks = new { X = code.Matrix(Basis.X).Rows, Z = code.Matrix(Basis.Z).Rows },
            distance = new { d = Math.Min(x.Upper, z.Upper), X = Claim(x), Z = Claim(z) },
            provenance = new { authors = Array.Empty<string>(), construction = $"{code.Name}, exported by fpnc" },
        });

        static object Claim(CodeDistance distance) => new
        {
            value = distance.Upper,
            confidence = distance.IsExact ? "exact" : "upper_bound",
            witness = distance.Witness,
        };
    }

    private static void RequireOrdinary(CssCode code)
    {
        if (code.IsSubsystem)
        {
            throw new InputException(
                $"{code.Name} is a subsystem code, and this format cannot mark gauge operators; use yaml or npz");
        }
    }
}
