using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing.Folder;

namespace FpnCompiler.Experiments.Drawing.Marks;

/// <summary>The drawings' colours. Those that must be told apart also differ in grey, or by shape.</summary>
internal static class Palette
{
    public const string Paper = "#ffffff";
    public const string Ink = "#1c2430";
    public const string Soft = "#5b6675";
    public const string Coupler = "#39424f";
    public const string Outline = "#8792a2";
    public const string Faint = "#cfd5dd";
    public const string Wash = "#eef1f5";
    public const string Alarm = "#c8102e";
    public const string X = "#ec6b56";
    public const string Z = "#17508f";
    public const string BothChecks = "#f0e4f5";

    private const string BothBases = "#d9b8e6";
    private const string Proxy = "#7fd0a8";

    private static readonly string[] FaceColours = ["#fad4cf", "#d3ecd0", "#cfe0f5"];

    public static string Of(DrawnQubit qubit) => (qubit.Role, qubit.Serves) switch
    {
        (QubitRole.Data, _) => Paper,
        (QubitRole.Proxy, _) => Proxy,
        (_, Serves.X) => X,
        (_, Serves.Z) => Z,
        _ => BothBases,
    };

    public static string Of(StepPurpose purpose) => purpose switch
    {
        StepPurpose.Reset => "#009e73",
        StepPurpose.TwoQubit => Z,
        StepPurpose.Measure => "#d55e00",
        _ => "#f0c239",
    };

    /// <summary>The tint of a plaquette.</summary>
    public static string Of(Basis basis, int? colour) => FaceColours[colour ?? (basis == Basis.X ? 0 : 2)];

    /// <summary>The colour of text on a fill.</summary>
    public static string On(string fill)
    {
        byte[] rgb = Convert.FromHexString(fill[1..]);
        return (0.3 * rgb[0]) + (0.59 * rgb[1]) + (0.11 * rgb[2]) < 135 ? Paper : Ink;
    }
}
