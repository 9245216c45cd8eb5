using System.Globalization;
using CsCheck;

namespace FpnCompiler.Files.Tests;

public sealed class NumbersTests
{
    [Theory]
    [InlineData("1e3", 1000)]
    [InlineData("1.5E+3", 1500)]
    [InlineData("1000e-1", 100)]
    [InlineData("4.0", 4)]
    [InlineData(" +007 ", 7)]
    [InlineData("1_000", 1000)]
    [InlineData("1,000,000", 1_000_000)]
    [InlineData("100k", 100_000)]
    [InlineData("2.5M", 2_500_000)]
    [InlineData("9007199254740993", 9007199254740993)]
    public void AWholeNumberIsReadExactly(string text, long value) =>
        Assert.Equal(value, Numbers.Whole(text, "--n", 0, long.MaxValue));

    [Theory]
    [InlineData("10.000", "could mean two numbers; write 10000")]
    [InlineData("1,5", "not a whole number")]
    [InlineData("0,100", "not a whole number")]
    [InlineData("1e-30", "not a whole number")]
    [InlineData("1.00000000000000000000000000000001", "not a whole number")]
    [InlineData("5m", "not a whole number")]
    [InlineData("0x10", "not a whole number")]
    [InlineData("", "not a whole number")]
    [InlineData("0", "too small; the limit is 1")]
    [InlineData("1e999999", "too large; the limit is 100000")]
    public void ADoubtfulWholeNumberIsRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Numbers.Whole(text, "--n", 1, 100_000)).Message);

    [Theory]
    [InlineData("0,5", "has a decimal comma; write 0.5")]
    [InlineData("0,1%", "has a decimal comma; write 0.1%")]
    [InlineData("1,500", "could mean two numbers; write 1500 or 1.500")]
    [InlineData("NaN", "is not a number")]
    [InlineData("1e999", "is too large")]
    [InlineData("1e-999", "is too close to 0")]
    public void ADoubtfulRealNumberIsRefused(string text, string cause) =>
        Assert.Equal(
            $"--p: '{text}' {cause}", Assert.Throws<InputException>(() => Numbers.Probability(text, "--p")).Message);

    [Theory]
    [InlineData("1e-3,2e-3", new[] { 1e-3, 2e-3 })]
    [InlineData("0,0.001,.002,", new[] { 0, 1e-3, 2e-3 })]
    [InlineData("0.07%, 0.35 %", new[] { 7e-4, 3.5e-3 })]
    [InlineData("1,5e-3", null)]
    [InlineData("0,001", null)]
    [InlineData("1e-3,2,5e-3", null)]
    [InlineData(",5", null)]
    public void ACommaSeparatesOnlyWhereItCannotBeADecimalOne(string text, double[]? values)
    {
        Assert.True(Numbers.Resembles(text));
        if (values is null)
        {
            Assert.Throws<InputException>(() => Numbers.Probabilities(text, "--p"));
        }
        else
        {
            Assert.Equal(values, Numbers.Probabilities(text, "--p"));
        }
    }

    [Fact]
    public void PrintedNumbersReadBack() => Gen.Select(Gen.ULong, Gen.Double[-1e9, 1e9]).ForAll(pair =>
    {
        (ulong whole, double real) = pair;
        Assert.Equal(
            whole, Numbers.Whole(whole.ToString("N0", CultureInfo.InvariantCulture), "--n", 0UL, ulong.MaxValue));
        Assert.Equal(real, Numbers.Real(real.ToString("R", CultureInfo.InvariantCulture), "--x"));
    });
}
