using System.Numerics;
using CsCheck;

namespace FpnCompiler.Codes.Tests;

/// <summary>Generators of small CSS codes, with redundant checks and unchecked qubits among them.</summary>
internal static class RandomCodes
{
    public static Gen<CssCode> Small { get; } = Gen.Select(Gen.Int[4, 13], Gen.Int).Select((n, seed) => Make(n, new Random(seed)));

    /// <summary>Any X and Z operators, of rank below n so that a qubit is encoded, and a redundant one.</summary>
    public static Gen<CssCode> Subsystem { get; } = Gen.Select(Gen.Int[5, 12], Gen.Int).Select((n, seed) =>
    {
        var random = new Random(seed);
        ImmutableArray<int> Support() => [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Next(n)).Distinct()];
        Check[] gauges = [.. Enumerable.Range(0, n - 1).Select(i => new Check((Basis)(i % 2), Support()))];
        HashSet<int> product = [.. gauges[0].Qubits];
        product.SymmetricExceptWith(gauges[2].Qubits);
        return CssCode.CreateSubsystem("random", n, [.. gauges, new Check(Basis.X, [.. product])]);
    });

    /// <summary>Products of random matrices, large enough for several words of logicals and of dependencies.</summary>
    public static Gen<string> ProductSpecs { get; } = Gen.Select(Gen.Int[3, 14], Gen.Int[1, 9], Gen.Int).Select((rows, more, seed) =>
    {
        var random = new Random(seed);
        string Row(int i) => string.Concat(Enumerable.Range(0, rows + more).Select(j => j == i || random.Next(4) == 0 ? '1' : '0'));
        string[] independent = [.. Enumerable.Range(0, rows).Select(Row)];
        return $"family: hypergraph-product\nh1: [{string.Join(", ", independent.Concat(independent.Take(random.Next(rows))))}]";
    });

    private static CssCode Make(int n, Random random)
    {
        List<Check> checks = [];
        int dense = random.Next(2, 4);
        for (int attempt = 0; attempt < 150 || checks.Count == 0; attempt++)
        {
            var check = new Check((Basis)random.Next(2), [.. Enumerable.Range(0, n).Where(_ => random.Next(dense) == 0)]);
            BigInteger bits = Reference.Bits(check.Qubits);
            bool commutes = checks.TrueForAll(other => other.Basis == check.Basis || !Reference.Odd(Reference.Bits(other.Qubits) & bits));
            int rank = Reference.Rank(checks.Append(check).Select(some => Reference.Bits(some.Qubits) << (n * (int)some.Basis)));
            if (!bits.IsZero && commutes && rank < n && checks.Count(other => other.Basis == check.Basis) < n / 2 + attempt / 140)
            {
                checks.Add(check);
            }
        }

        return CssCode.Create("random", n, checks);
    }
}
