using System.Runtime.InteropServices;

namespace FpnCompiler.Codes;

/// <summary>Compares lists of numbers, such as ascending qubits, by content.</summary>
internal sealed class SupportComparer : IEqualityComparer<ImmutableArray<int>>
{
    public static SupportComparer Instance { get; } = new();

    public bool Equals(ImmutableArray<int> x, ImmutableArray<int> y) => x.AsSpan().SequenceEqual(y.AsSpan());

    public int GetHashCode(ImmutableArray<int> obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
