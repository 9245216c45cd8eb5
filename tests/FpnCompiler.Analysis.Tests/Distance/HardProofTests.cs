using CsCheck;
using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Algorithms.Distance;

namespace FpnCompiler.Analysis.Tests.Distance;

/// <summary>Hard proofs against brute force, on weighted matrices with flags and symmetries.</summary>
public class HardProofTests
{
    private const int None = int.MaxValue / 2;

    private static readonly Gen<FaultMatrix> Matrices = Gen.Int.Select(seed => RandomMatrix(new Random(seed)));

    [Fact]
    public void ALogicalIsFoundAtTheDistanceAndNotBelow() => Gen.Select(Matrices, Gen.Int[0, 3]).ForAll(input =>
    {
        (FaultMatrix matrix, int slack) = input;
        int distance = Distance(matrix);
        int heaviest = Math.Min(distance, 12) + slack - 1;
        var proof = new HardProof(matrix, heaviest, Unlimited());
        for (int weight = 1; weight <= Math.Min(heaviest, distance); weight++)
        {
            int[] found = [];
            Assert.True(proof.Run(weight, perStart: 1, long.MaxValue, set =>
            {
                found = set;
                return 0;
            }));
            Assert.Equal(weight == distance ? distance : 0, found.Sum(matrix.Weight));
            Assert.Equal(weight == distance, matrix.IsLogical(found));
        }
    }, cases: 1000);

    [Fact]
    public void RemovingFlagsKeepsTheDistanceWhateverTheBudget() => Gen.Select(Matrices, Gen.Int[8, 20]).ForAll(input =>
    {
        (FaultMatrix matrix, int bits) = input;
        int distance = Distance(matrix);
        ReducedMatrix flagless = DetectorElimination.RemoveFlags(matrix, distance, new WorkBudget(1L << bits));
        Assert.Equal(distance, Distance(flagless.Matrix));
    }, cases: 300);

    [Fact]
    public void TheFilterPassesJustTheDetectorsThatLightSetsFire() => Matrices.ForAll(matrix =>
    {
        var filter = new CompletionFilter(matrix, Unlimited());
        int[] least = LeastWeights(matrix, matrix.DetectorCount);
        for (int fired = 0; fired < least.Length; fired++)
        {
            int[] detectors = [.. BitRows.Support([(ulong)fired])];
            int weight = fired % 4;
            Assert.Equal(least[fired] <= weight, filter.MayComplete(detectors, weight));
        }
    });

    [Theory]
    [InlineData(2, 1)]
    [InlineData(1, 2)]
    public void TwoRingsAreOneOrbitOnlyIfBothAreObserved(int observed, int orbits)
    {
        var matrix = new FaultMatrix(detectorCount: 10, observed);
        for (int ring = 0; ring < 2; ring++)
        {
            for (int edge = 0; edge < 5; edge++)
            {
                int[] ends = [(5 * ring) + edge, (5 * ring) + ((edge + 1) % 5)];
                matrix.Add([.. ends.Order()], edge == 0 && ring < observed ? [ring] : []);
            }
        }

        Assert.Equal(orbits, ColumnOrbits.Of(matrix, Unlimited()).Length);
    }

    [Fact]
    public void TheMatricesHaveSymmetriesFlagsAndLargeDistances()
    {
        FaultMatrix[] matrices = [.. Enumerable.Range(0, 200).Select(seed => RandomMatrix(new Random(seed)))];
        FaultMatrix[] hard = Array.FindAll(matrices, matrix => Distance(matrix) is >= 5 and < None);
        Assert.InRange(hard.Count(matrix => ColumnOrbits.Of(matrix, Unlimited()).Length < matrix.Count), 10, 200);
        Assert.InRange(hard.Count(matrix => matrix.ColumnsWithAtMost(detectors: 1).Length > 0), 10, 200);
    }

    private static WorkBudget Unlimited() => new(long.MaxValue);

    private static int Distance(FaultMatrix matrix) =>
        LeastWeights(matrix, matrix.DetectorCount + matrix.ObservableCount)
            .Where((_, sum) => sum > 0 && sum % (1 << matrix.DetectorCount) == 0).Min();

    /// <summary>For each pattern of the first rows, the least weight of columns with that sum.</summary>
    private static int[] LeastWeights(FaultMatrix matrix, int rows)
    {
        int[] least = [0, .. Enumerable.Repeat(None, (1 << rows) - 1)];
        for (int column = 0; column < matrix.Count; column++)
        {
            int mask = matrix[column].ToArray().Where(row => row < rows).Sum(row => 1 << row);
            int weight = matrix.Weight(column);
            for (int sum = 0; sum < least.Length; sum++)
            {
                least[sum] = Math.Min(least[sum], least[sum ^ mask] + weight);
            }
        }

        return least;
    }

    /// <summary>
    /// Random columns and their images under a rotation of blocks of rows. The last block is the observables, of which
    /// some may be left out, so that the rotation no longer keeps the logicals.
    /// </summary>
    private static FaultMatrix RandomMatrix(Random random)
    {
        int order = random.Next(1, 4);
        int detectors = 10 / order * order;
        int observables = random.Next(2) == 0 ? order : 1;
        var matrix = new FaultMatrix(detectors, observables);
        int largest = random.Next(2, 5);
        for (int count = (detectors / order) + random.Next(1, 2 + (8 / order)); count > 0; count--)
        {
            int size = random.Next(4) == 0 ? random.Next(1, 6) : largest;
            IEnumerable<int> rows = Enumerable.Range(0, size).Select(_ => random.Next(detectors)).Distinct();
            int[] column = [.. rows, .. Enumerable.Range(detectors, order).Where(_ => random.Next(4) == 0)];
            int weight = random.Next(3) == 0 ? random.Next(2, 5) : 1;
            for (int turn = 0; turn < order; turn++)
            {
                IEnumerable<int> turned = column.Select(row => (row / order * order) + ((row + turn) % order));
                matrix.Add([.. turned.Where(row => row < detectors + observables).Order()], weight);
            }
        }

        return matrix;
    }
}
