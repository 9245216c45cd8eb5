using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Analysis.Sampling;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis;

/// <summary>Samples a detector error model exactly, at a cost in proportion to the faults that happen.</summary>
/// <remarks>
/// A fault that strikes a Poisson number of times with mean −ln(1 − 2p)/2 strikes an odd number of times with probability p. So a
/// block of shots takes one Poisson draw of the total, then a fault and a shot for each strike. Faults that do not happen are skipped.
/// </remarks>
public sealed class DemSampler : IShotSampler
{
    // A block of shots should stay in the second-level cache.
    private const int BlockBytes = 1 << 18;

    private readonly DetectorErrorModel dem;
    private readonly FaultGrouper faults;
    private readonly bool anyCertain;
    private readonly int blockShots;

    /// <summary>Prepares to sample a model.</summary>
    /// <exception cref="Files.InputException">The model is too large to unroll.</exception>
    public DemSampler(DetectorErrorModel dem)
    {
        this.dem = dem;
        faults = new FaultGrouper(dem);
        (byte[] detectors, ulong[] observables) = (faults.CertainDetectors, faults.CertainObservables);
        anyCertain = faults.CertainFaults.Count > 0;
        double shotCost = 1 + detectors.Length + (8 * observables.Length) + faults.Groups.Sum(group => group.Mean);
        blockShots = 1 << BitOperations.Log2((uint)Math.Clamp(BlockBytes / shotCost, 1, 256));
        faults.Groups.ForEach(group => group.Seal(blockShots));
    }

    /// <inheritdoc/>
    public int DetectorCount => dem.DetectorCount;

    /// <inheritdoc/>
    public int ObservableCount => dem.ObservableCount;

    /// <inheritdoc/>
    public void Sample(ulong seed, long batchIndex, int shots, ShotBatch batch)
    {
        batch.Reset(DetectorCount, ObservableCount);
        var random = new RandomBits(seed, batchIndex);
        int rowWords = BitRows.Words(DetectorCount), flipWords = batch.ObservableWords;
        ulong[] block = ArrayPool<ulong>.Shared.Rent(blockShots * (rowWords + flipWords));
        Span<ulong> rows = block.AsSpan(0, blockShots * rowWords), flips = block.AsSpan(rows.Length, blockShots * flipWords);
        while (batch.Count < shots)
        {
            Fill(random, MemoryMarshal.AsBytes(rows), flips);
            for (int shot = 0; shot < blockShots && batch.Count < shots; shot++)
            {
                batch.AddDense(rows.Slice(shot * rowWords, rowWords), flips.Slice(shot * flipWords, flipWords));
            }
        }

        ArrayPool<ulong>.Shared.Return(block);
    }

    /// <summary>
    /// The shots of <see cref="Sample"/> without making lists: the detectors are returned as <c>b8</c> rows, held in
    /// <paramref name="buffer"/>, and the batch gets only the observables.
    /// </summary>
    internal ReadOnlyMemory<byte> SamplePacked(ulong seed, long batchIndex, int shots, ShotBatch batch, ref byte[] buffer)
    {
        batch.Reset(DetectorCount, ObservableCount);
        var random = new RandomBits(seed, batchIndex);
        int rowBytes = faults.CertainDetectors.Length;
        Array.Resize(ref buffer, Math.Max(buffer.Length, ((shots + blockShots) * rowBytes) + sizeof(uint)));
        ulong[] flips = new ulong[blockShots * batch.ObservableWords];
        while (batch.Count < shots)
        {
            Fill(random, buffer.AsSpan(batch.Count * rowBytes, blockShots * rowBytes), flips);
            batch.AddObservables(Math.Min(blockShots, shots - batch.Count), flips);
        }

        return buffer.AsMemory(0, shots * rowBytes);
    }

    /// <summary>
    /// The faults in one of the shots that <see cref="Sample"/> gives for this seed and batch, in the model's order.
    /// They are drawn again, so sampling records nothing.
    /// </summary>
    internal ImmutableArray<Fault> FaultsOf(ulong seed, long batchIndex, int shot)
    {
        var random = new RandomBits(seed, batchIndex);
        var struck = new List<int>(faults.CertainFaults);
        for (int first = 0; first <= shot; first += blockShots)
        {
            foreach (FaultGroup group in faults.Groups)
            {
                List<(int Shot, int Fault)> strikes = group.ListStrikes(random, blockShots);
                struck.AddRange(strikes.Where(hit => first + hit.Shot == shot).Select(hit => hit.Fault));
            }
        }

        return [.. SparseMatrix.Sum(struck).Select(fault => dem.Faults[fault])];
    }

    private void Fill(RandomBits random, Span<byte> rows, Span<ulong> flips)
    {
        rows.Clear();
        flips.Clear();
        for (int shot = 0; anyCertain && shot < blockShots; shot++)
        {
            faults.CertainDetectors.CopyTo(rows[(rows.Length / blockShots * shot)..]);
            faults.CertainObservables.CopyTo(flips[(faults.CertainObservables.Length * shot)..]);
        }

        foreach (FaultGroup group in faults.Groups)
        {
            group.Strike(random, blockShots, rows, flips);
        }
    }
}
