using FpnCompiler.Codes.Formats;
using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>Writes a code as text that <see cref="CssCode.Load"/> reads back.</summary>
internal static class CodeExport
{
    /// <summary>The paper's Tanner text, with logical operators.</summary>
    public static string ToTanner(CssCode code) => TannerText.Write(Ordinary(code));

    /// <summary>A YAML spec with checks, colours, steps and logical operators.</summary>
    public static string ToYaml(CssCode code) => CodeSpec.Write(code);

    /// <summary>MatrixMarket: the integer matrix of one basis, or without a basis the whole code as the complex matrix X + iZ.</summary>
    public static string ToMatrixMarket(CssCode code, Basis? basis = null) =>
        basis is null ? MatrixMarket.Write(Ordinary(code)) : MatrixMarket.Write(Ordinary(code), basis.Value);

    /// <summary>The JSON of the qldpc-challenge, with the distances and witnesses of <see cref="CodeDistance.Of"/>.</summary>
    public static string ToChallengeJson(CssCode code) => ChallengeJson.Write(Ordinary(code));

    private static CssCode Ordinary(CssCode code) => code.IsSubsystem
        ? throw new InputException($"{code.Name} is a subsystem code, and this format cannot mark gauge operators; use yaml")
        : code;
}
