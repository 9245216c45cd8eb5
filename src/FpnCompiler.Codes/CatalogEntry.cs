using FpnCompiler.Codes.Families;

namespace FpnCompiler.Codes;

/// <summary>A named code with its published parameters. The code itself is built when it is loaded.</summary>
public sealed class CatalogEntry
{
    internal CatalogEntry(string family, NamedCode code) => (Family, Code) = (family, code);

    /// <summary>The name that <see cref="CssCode.Load"/> takes.</summary>
    public string Name => Code.Name;

    /// <summary>The family, as a spec names it.</summary>
    public string Family { get; }

    /// <summary>The number of data qubits.</summary>
    public int N => Code.Parameters.N;

    /// <summary>The number of logical qubits.</summary>
    public int K => Code.Parameters.K;

    /// <summary>The published weight of the lightest logical X.</summary>
    public int DistanceX => Code.Parameters.DX;

    /// <summary>The published weight of the lightest logical Z.</summary>
    public int DistanceZ => Code.Parameters.DZ;

    internal int Distance => Math.Min(DistanceX, DistanceZ);

    internal NamedCode Code { get; }
}
