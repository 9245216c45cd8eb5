namespace FpnCompiler.Decoding.Structure;

/// <summary>Predictions as <see cref="IDecoder"/> writes them: observable i is bit i % 64 of word i / 64.</summary>
internal static class ObservableBits
{
    public static int Words(int observableCount) => (observableCount + 63) / 64;

    public static bool IsSet(ReadOnlySpan<ulong> bits, int observable) =>
        ((bits[observable >> 6] >> observable) & 1) != 0;

    public static void Flip(ReadOnlySpan<int> observables, Span<ulong> bits)
    {
        foreach (int observable in observables)
        {
            bits[observable >> 6] ^= 1UL << observable;
        }
    }
}
