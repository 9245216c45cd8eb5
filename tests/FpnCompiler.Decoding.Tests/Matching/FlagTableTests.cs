using CsCheck;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Tests.Matching;

public class FlagTableTests
{
    [Fact]
    public void OddsEqualTheExactPosteriorGivenAFaultsOwnFlags() => Gen.Int.ForAll(seed =>
    {
        const int Flags = 3;
        var random = new Random(seed);
        int[] masks = [1, 1, 2, 2, 4, 4, .. Enumerable.Range(0, 4).Select(_ => random.Next(1 << Flags))];
        double[] ps = [.. masks.Select(_ => 0.001 + (0.05 * random.NextDouble()))];
        var table = new FlagTable(Flags, masks.Length, masks.Select((mask, f) => new FlaggedFault(ps[f], Bits(mask), [f])));
        var conditioner = new FlagConditioner(table);
        for (int raised = (1 << Flags) - 1; raised >= 0; raised--)
        {
            int[] changed = conditioner.Condition(Bits(raised).AsSpan()).ToArray();
            for (int f = 0; f < masks.Length; f++)
            {
                double[] chance = new double[2];
                for (int happened = 0; happened < 1 << masks.Length; happened++)
                {
                    (int seen, double p) = (0, 1);
                    for (int g = 0; g < masks.Length; g++)
                    {
                        (seen, p) = (happened >> g & 1) == 1 ? (seen ^ masks[g], p * ps[g]) : (seen, p * (1 - ps[g]));
                    }

                    chance[happened >> f & 1] += ((seen ^ raised) & masks[f]) == 0 ? p : 0;
                }

                // The table drops each flag's gain where it is under a twentieth.
                Assert.InRange(conditioner.Odds[f] / (chance[1] / chance[0]), 0.9, 1.1);
                Assert.True(changed.Contains(f) || conditioner.Odds[f] == table.QuietOdds[f]);
            }
        }

        static ImmutableArray<int> Bits(int mask) => [.. Enumerable.Range(0, Flags).Where(bit => (mask >> bit & 1) != 0)];
    },
    cases: 30);
}
