using FpnCompiler.Analysis;
using FpnCompiler.Circuits;

namespace FpnCompiler.Tests.Noise;

internal static class ErrorModels
{
    /// <summary>Asserts that two circuits have the same faults, with probabilities equal to five digits.</summary>
    public static void AssertSame(Circuit first, Circuit second)
    {
        (Dictionary<string, double> expected, Dictionary<string, double> actual) = (Faults(first), Faults(second));
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        Assert.All(expected, fault => Assert.Equal(1, actual[fault.Key] / fault.Value, 1e-5));
    }

    private static Dictionary<string, double> Faults(Circuit circuit) => ErrorAnalysis.ToDem(circuit).Faults
        .GroupBy(fault => $"{string.Join(' ', fault.Detectors)};{string.Join(' ', fault.Observables)}", fault => fault.Probability)
        .ToDictionary(group => group.Key, group => group.Aggregate((a, b) => a + b - (2 * a * b)));
}
