using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>Refuses at once what cannot fit in this process's memory, rather than after filling it.</summary>
internal static class MemoryLimit
{
    private const double Mebibyte = 1 << 20;

    /// <param name="bytes">A lower estimate of the need.</param>
    /// <param name="source">The input, for the message.</param>
    /// <param name="purpose">What needs the memory, as the subject of a sentence.</param>
    public static void Check(double bytes, string source, string purpose)
    {
        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > available)
        {
            throw new InputException(
                new Place(source),
                $"{purpose} needs at least {bytes / Mebibyte:F0} MiB of memory, "
                    + $"and the limit is {available / Mebibyte:F0} MiB");
        }
    }
}
