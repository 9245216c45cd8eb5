using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>The sizes past which input is refused. docs/codes.md states them.</summary>
internal static class CodeLimits
{
    public const int Qubits = 250_000;
    public const int Checks = 500_000;
    public const int CheckWeight = 1_000;
    public const int ChecksOnQubit = 1_000;

    /// <summary>The summed weight of all checks.</summary>
    public const int TotalWeight = 4_000_000;

    /// <summary>Over all qubits, X checks times Z checks on the qubit: the work of testing commutation.</summary>
    public const long Overlaps = 200_000_000;

    /// <summary>The summed weight of the logical operators of one basis, before they are lightened.</summary>
    public const int LogicalWeight = 100_000_000;

    /// <summary>The anticommuting pairs of gauge operators; and the factors of the stabilizers of one basis.</summary>
    public const int GaugeWeight = 20_000_000;

    /// <summary>A file, or an array in an .npz once unzipped.</summary>
    public const int FileBytes = 256 << 20;

    /// <summary>A YAML or JSON file, whose tree takes many times its size.</summary>
    public const int SpecBytes = 32 << 20;

    public const int LineLength = 8_000_000;
    public const int Cosets = 4_000_000;
    public const int RelatorLength = 10_000;
    public const int Steps = 10_000;
    public const int Relators = 1_000;

    public static int RequireQubits(long n, Place place) => n is >= 1 and <= Qubits
        ? (int)n
        : throw new InputException(place, $"the code has {n} qubits, and the limit is 1 to {Qubits}");
}
