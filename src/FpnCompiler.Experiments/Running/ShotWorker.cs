using System.Numerics;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding;

namespace FpnCompiler.Experiments.Running;

/// <summary>One thread's decoder and buffers. It tells which shots of a stream fail and which are discarded.</summary>
internal sealed class ShotWorker(PreparedTask task, IDecoder decoder, ulong seed)
{
    /// <summary>
    /// Shots are always drawn in whole blocks of this many. Changing it changes what every seed gives.
    /// </summary>
    public const int BlockShots = 1024;

    private readonly ShotBatch batch = new();
    private readonly ulong[] predicted = new ulong[(task.Sampler.ObservableCount + 63) / 64];
    private readonly List<int> wrong = [];
    private long sampledBlock = -1;

    /// <summary>
    /// Decodes the shots from <paramref name="start"/> up to <paramref name="end"/>, or as many as it can before a
    /// stop.
    /// </summary>
    public DecodedShots Decode(long start, long end, CancellationToken stop)
    {
        var shots = new DecodedShots(start, end);
        long shot = start;
        for (; shot < end && !stop.IsCancellationRequested; shot++)
        {
            if (shot / BlockShots != sampledBlock)
            {
                sampledBlock = shot / BlockShots;
                task.Sampler.Sample(seed, sampledBlock, BlockShots, batch);
            }

            int index = (int)(shot % BlockShots);
            ReadOnlySpan<int> fired = batch.Detectors(index);
            if (task.Postselection.DiscardsFired(fired))
            {
                shots.Discard(shot);
            }
            else if (!decoder.TryDecode(fired, predicted))
            {
                shots.Failures.Add(new Failure(shot, []));
            }
            else if (!batch.Observables(index).SequenceEqual(predicted))
            {
                AddMistake(shots, shot, batch.Observables(index));
            }
        }

        return shots with { End = shot };
    }

    private void AddMistake(DecodedShots shots, long shot, ReadOnlySpan<ulong> actual)
    {
        wrong.Clear();
        for (int word = 0; word < actual.Length; word++)
        {
            for (ulong bits = actual[word] ^ predicted[word]; bits != 0; bits &= bits - 1)
            {
                wrong.Add((64 * word) + BitOperations.TrailingZeroCount(bits));
            }
        }

        if (wrong[^1] >= batch.ObservableCount)
        {
            throw new InvalidOperationException(
                $"The decoder {decoder.Name} predicted observable {wrong[^1]}, which does not exist.");
        }

        int[] observables = [.. wrong];
        if (task.Postselection.DiscardsWrong(observables))
        {
            shots.Discard(shot);
        }
        else
        {
            shots.Failures.Add(new Failure(shot, observables));
        }
    }
}
