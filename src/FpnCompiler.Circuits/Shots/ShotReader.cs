using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>Reads shots in Stim's formats from a file or pipe, a batch at a time.</summary>
public sealed class ShotReader
{
    private readonly IShotParser parser;
    private readonly int detectorCount;
    private readonly int observableCount;
    private readonly bool hasObservables;
    private readonly ulong[] bits;
    private readonly ulong[] observables;

    /// <summary>A reader of shots of a known size.</summary>
    /// <param name="stream">The data; the caller closes it.</param>
    /// <param name="source">Its name in messages.</param>
    /// <param name="format">Its format.</param>
    /// <param name="detectorCount">The detectors in a shot.</param>
    /// <param name="observableCount">The observables in a shot. <c>dets</c> may always name them.</param>
    /// <param name="parts">Which bits a shot has.</param>
    /// <exception cref="InputException">A <c>b8</c> or <c>ptb64</c> file is not a whole number of shots.</exception>
    public ShotReader(
        Stream stream, string source, ShotFormat format, int detectorCount, int observableCount, ShotParts parts = ShotParts.Detectors)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(detectorCount);
        ArgumentOutOfRangeException.ThrowIfNegative(observableCount);
        this.detectorCount = parts.HasFlag(ShotParts.Detectors) ? detectorCount : 0;
        this.observableCount = observableCount;
        hasObservables = parts.HasFlag(ShotParts.Observables) || format == ShotFormat.Dets;
        int width = this.detectorCount + (hasObservables ? observableCount : 0);
        bits = new ulong[(width + 63) >> 6];
        observables = new ulong[(observableCount + 63) >> 6];
        parser = format is ShotFormat.B8 or ShotFormat.R8 or ShotFormat.Ptb64
            ? new BinaryShotParser(stream, source, format, width)
            : new TextShotParser(stream, source, format, width, this.detectorCount, observableCount);
    }

    /// <summary>Refills a batch with up to <paramref name="maxShots"/> shots; false once there are none left.</summary>
    /// <exception cref="InputException">A shot is malformed, cut short or of the wrong size.</exception>
    public bool Read(ShotBatch into, int maxShots)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxShots);
        into.Reset(detectorCount, observableCount);
        while (into.Count < maxShots)
        {
            Array.Clear(bits);
            if (!parser.Read(bits))
            {
                break;
            }

            MoveObservables();
            into.AddDense(bits, observables);
        }

        return into.Count > 0;
    }

    private void MoveObservables()
    {
        if (!hasObservables || observableCount == 0)
        {
            return;
        }

        (int first, int shift) = Math.DivRem(detectorCount, 64);
        for (int i = 0; i < observables.Length; i++)
        {
            ulong next = shift > 0 && first + i + 1 < bits.Length ? bits[first + i + 1] << (64 - shift) : 0;
            observables[i] = (bits[first + i] >> shift) | next;
        }

        bits[first] &= (1UL << shift) - 1;
        bits.AsSpan(first + 1).Clear();
    }
}
