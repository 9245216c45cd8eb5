using System.Numerics;

namespace FpnCompiler.Codes.Tests;

/// <summary>Slow, plain GF(2) algebra that shares nothing with the library.</summary>
internal static class Reference
{
    public static BigInteger Bits(IEnumerable<int> qubits) =>
        qubits.Aggregate(BigInteger.Zero, (bits, qubit) => bits ^ (BigInteger.One << qubit));

    public static bool Odd(BigInteger bits) => !BigInteger.PopCount(bits).IsEven;

    public static BigInteger[] Rows(CssCode code, Basis basis) =>
        [.. code.Checks.Where(check => check.Basis == basis).Select(check => Bits(check.Qubits))];

    public static int Rank(IEnumerable<BigInteger> rows)
    {
        Dictionary<long, BigInteger> byTopBit = [];
        foreach (BigInteger row in rows)
        {
            BigInteger rest = row;
            while (!rest.IsZero && !byTopBit.TryAdd(rest.GetBitLength(), rest))
            {
                rest ^= byTopBit[rest.GetBitLength()];
            }
        }

        return byTopBit.Count;
    }

    public static bool IsLogical(CssCode code, Basis basis, BigInteger bits) =>
        !Rows(code, basis.Dual()).Any(row => Odd(row & bits)) && Rank([.. Rows(code, basis), bits]) > Rank(Rows(code, basis));

    public static int Distance(CssCode code, Basis basis)
    {
        uint[] checks = [.. Rows(code, basis.Dual()).Select(row => (uint)row)];
        return Enumerable.Range(1, (1 << code.N) - 1)
            .Where(bits => Array.TrueForAll(checks, row => BitOperations.PopCount(row & (uint)bits) % 2 == 0))
            .OrderBy(int.PopCount)
            .Where(bits => IsLogical(code, basis, bits))
            .Select(int.PopCount)
            .First();
    }

    /// <summary>Asserts that k is right and that the logicals commute with the checks and come in pairs.</summary>
    public static void AssertSound(CssCode code)
    {
        Assert.Equal(code.N - Rank(Rows(code, Basis.X)) - Rank(Rows(code, Basis.Z)) + code.GaugeQubits, code.K);
        BigInteger[][] logicals = [.. Enum.GetValues<Basis>().Select(basis => code.Logicals(basis).Select(qubits => Bits(qubits)).ToArray())];
        Assert.All(Rows(code, Basis.Z), row => Assert.DoesNotContain(logicals[0], x => Odd(x & row)));
        Assert.All(Rows(code, Basis.X), row => Assert.DoesNotContain(logicals[1], z => Odd(z & row)));
        Assert.All(logicals[0], (x, i) => Assert.Equal([i], Enumerable.Range(0, code.K).Where(j => Odd(x & logicals[1][j]))));
    }

    /// <summary>The size and checks, without names, steps or colours.</summary>
    public static string Supports(CssCode code) =>
        $"{code.N}: {string.Join("; ", code.Checks.Select(check => $"{check.Basis} {string.Join(' ', check.Qubits)}"))}";
}
