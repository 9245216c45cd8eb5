using FpnCompiler.Analysis;
using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Injection;

/// <summary>Lists or samples sets of a model's faults. The array yielded is reused for the next set.</summary>
internal sealed class FaultSets
{
    private const int LogicalsAimedAt = 1024;

    private readonly DetectorErrorModel dem;
    private readonly int[] possible;
    private readonly Lazy<(ImmutableArray<int>[] Logicals, int[][] FaultsOnDetector)> aim;

    public FaultSets(DetectorErrorModel dem, DistanceBounds distance)
    {
        this.dem = dem;
        possible = [.. Enumerable.Range(0, dem.Faults.Length).Where(fault => dem.Faults[fault].Probability > 0)];
        aim = new(() =>
        {
            ILookup<int, int> touching = possible
                .SelectMany(f => dem.Faults[f].Detectors, (fault, detector) => (fault, detector))
                .ToLookup(pair => pair.detector, pair => pair.fault);
            return (
                distance.Upper is { } upper
                    ? [distance.Witness, .. CircuitDistance.LighterThan(dem, upper + 1, LogicalsAimedAt).Sets]
                    : [],
                [.. Enumerable.Range(0, dem.DetectorCount).Select(detector => touching[detector].ToArray())]);
        });
    }

    public int FaultCount => possible.Length;

    public double CountOf(int weight) =>
        Enumerable.Range(0, weight).Aggregate(1.0, (count, i) => count * (FaultCount - i) / (i + 1));

    /// <summary>Every set whose lowest fault is the one at this position.</summary>
    public IEnumerable<int[]> StartingWith(int first, int weight)
    {
        int[] positions = [.. Enumerable.Range(first, weight)], set = new int[weight];
        while (positions[^1] < FaultCount)
        {
            for (int i = 0; i < weight; i++)
            {
                set[i] = possible[positions[i]];
            }

            yield return set;
            int moving = weight - 1;
            while (moving > 0 && positions[moving] == FaultCount - weight + moving)
            {
                moving--;
            }

            if (moving == 0)
            {
                break;
            }

            for (int next = positions[moving] + 1; moving < weight; moving++)
            {
                positions[moving] = next++;
            }
        }
    }

    /// <summary>
    /// An endless sample, the same for the same batch. Three sets in four are part of a lightest logical, with each
    /// fault swapped, at even odds, for one that shares a detector with it. The rest are clusters of such neighbours
    /// from anywhere.
    /// </summary>
    public IEnumerable<int[]> Sample(long batch, int weight)
    {
        ImmutableArray<int>[] logicals = aim.Value.Logicals;
        var random = new Random(unchecked((int)((((batch * 64) + weight) * 0x2545F4914F6CDD1D) >> 33)));
        int[] set = new int[weight];
        while (true)
        {
            bool isAimed = logicals.Length > 0 && random.Next(4) > 0;
            int[]? logical = isAimed ? [.. logicals[random.Next(logicals.Length)]] : null;
            random.Shuffle(logical.AsSpan());
            for (int i = 0; i < weight; i++)
            {
                set[i] = logical is not null ? (random.Next(2) == 0 ? logical[i] : Neighbour(logical[i], random))
                    : i > 0 ? Neighbour(set[random.Next(i)], random) : possible[random.Next(FaultCount)];
                while (set.AsSpan(0, i).Contains(set[i]))
                {
                    set[i] = possible[random.Next(FaultCount)];
                }
            }

            yield return set;
        }
    }

    private int Neighbour(int fault, Random random)
    {
        ImmutableArray<int> detectors = dem.Faults[fault].Detectors;
        int[] others = detectors.IsEmpty ? [fault]
            : aim.Value.FaultsOnDetector[detectors[random.Next(detectors.Length)]];
        return others[random.Next(others.Length)];
    }
}
