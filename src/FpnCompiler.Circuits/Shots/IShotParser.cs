namespace FpnCompiler.Circuits;

/// <summary>Takes one shot after another from a stream.</summary>
internal interface IShotParser
{
    /// <summary>
    /// Sets the next shot's bits, detectors and then observables, in words that are all 0; false at the end.
    /// </summary>
    bool Read(Span<ulong> bits);

    static void Set(Span<ulong> bits, int index) => bits[index >> 6] |= 1UL << index;
}
