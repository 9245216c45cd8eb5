using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Tests;

/// <summary>
/// Models small enough for brute force, and hints that need not be true. A mask has the observables in its low bits.
/// </summary>
internal static class RandomModels
{
    public const int Detectors = 6, Observables = 2;

    private static readonly double[] Probabilities = [0, 1e-9, 1e-3, 0.01, 0.01, 0.03, 0.1, 0.3, 0.5, 0.7, 0.99, 1];

    /// <summary>Some faults repeat an earlier one's detectors, and so are parallel to it.</summary>
    public static DetectorErrorModel Draw(Random random, int mostDetectors)
    {
        List<Fault> faults = [];
        for (int count = random.Next(4, 18); faults.Count < count;)
        {
            ImmutableArray<int> detectors = faults.Count > 0 && random.Next(4) == 0
                ? faults[random.Next(faults.Count)].Detectors
                : Some(random, Detectors, random.Next(mostDetectors + 1));
            faults.Add(
                new Fault(random.GetItems(Probabilities, 1)[0], detectors, Some(random, Observables, random.Next(2))));
        }

        return new DetectorErrorModel(
            [.. faults], [.. Enumerable.Repeat(ImmutableArray<double>.Empty, Detectors)], Observables);
    }

    /// <summary>
    /// The same faults with random <c>^</c>, and random coordinates that often have the form of ours.
    /// </summary>
    public static DetectorErrorModel WithRandomHints(DetectorErrorModel dem, Random random)
    {
        double[][] alphabets = [[-1, 0], [0, 3], [-1, 0, 3], [-1, 1], [0, 1, 2], [-1, 0, 1, 2, 3, 4, 5], [0.5, 7]];
        double[] kinds = random.GetItems(alphabets, 1)[0];
        return new DetectorErrorModel(
            [.. dem.Faults.Select(fault => random.Next(3) == 0 ? fault : fault with { Components = Parts(fault) })],
            [.. dem.Coordinates.Select(
                ImmutableArray<double> (_) => [random.Next(4), 0, random.Next(3), random.GetItems(kinds, 1)[0]])],
            dem.ObservableCount);

        ImmutableArray<Symptoms> Parts(Fault fault)
        {
            ImmutableArray<int> detectors =
                random.Next(2) == 0 ? Some(random, dem.DetectorCount, 2) : [.. fault.Detectors.Take(1)];
            ImmutableArray<int> observables = Some(random, dem.ObservableCount, random.Next(2));
            return [new(detectors, observables),
                new(Xor(fault.Detectors, detectors), Xor(fault.Observables, observables))];
        }
    }

    public static int Mask(Fault fault) =>
        fault.Detectors.Sum(d => 1 << (Observables + d)) + fault.Observables.Sum(o => 1 << o);

    public static int[] Shot(int syndrome) =>
        [.. Enumerable.Range(0, Detectors).Where(d => ((syndrome >> d) & 1) != 0)];

    /// <summary>
    /// For each mask, the sum or the maximum over the sets of faults that flip it of their probability.
    /// </summary>
    public static double[] OverAllSets(
        IEnumerable<(int Mask, double Probability)> faults, Func<double, double, double> combine)
    {
        double[] table = new double[1 << (Detectors + Observables)];
        table[0] = 1;
        foreach ((int mask, double p) in faults)
        {
            double[] before = table;
            table = [.. before.Select((absent, m) => combine(absent * (1 - p), before[m ^ mask] * p))];
        }

        return table;
    }

    /// <summary>For each mask, the probability that a shot is that.</summary>
    public static double[] Distribution(DetectorErrorModel dem) =>
        OverAllSets(dem.Faults.Select(fault => (Mask(fault), fault.Probability)), (a, b) => a + b);

    /// <summary>The exact probability that a decoder gives up or predicts wrongly.</summary>
    public static double FailureRate(IDecoder decoder, double[] distribution)
    {
        ulong[] prediction = [0];
        IEnumerable<int> possible = Enumerable.Range(0, 1 << Detectors)
            .Where(syndrome => distribution.AsSpan(syndrome << Observables, 1 << Observables).ContainsAnyExcept(0));
        return 1 - possible.Sum(syndrome =>
            decoder.TryDecode(Shot(syndrome), prediction)
                ? distribution[(syndrome << Observables) | (int)prediction[0]]
                : 0);
    }

    private static ImmutableArray<int> Some(Random random, int range, int most) =>
        [.. Enumerable.Range(0, most).Select(_ => random.Next(range)).Distinct().Order()];

    private static ImmutableArray<int> Xor(ImmutableArray<int> a, ImmutableArray<int> b) =>
        [.. a.Except(b).Concat(b.Except(a)).Order()];
}
