namespace FpnCompiler.Codes;

/// <summary>The names of a compiled folder's memory experiments. Their files add an extension.</summary>
internal static class MemoryNames
{
    public const string X = "memory_x";
    public const string Z = "memory_z";

    public static string Of(Basis basis) => basis == Basis.X ? X : Z;

    /// <summary>The basis that a name stands for; null if it is not a memory's.</summary>
    public static Basis? BasisOf(string name) => name switch { X => Basis.X, Z => Basis.Z, _ => null };
}
