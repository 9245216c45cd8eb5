using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Tests;

/// <summary>Compares error models, whatever the order of their faults and of a fault's parts.</summary>
internal static class Models
{
    public static void AssertSame(DetectorErrorModel expected, DetectorErrorModel actual, double relative)
    {
        Assert.Equal(
            (expected.DetectorCount, expected.ObservableCount), (actual.DetectorCount, actual.ObservableCount));
        Assert.Equal(Positions(expected), Positions(actual));
        Dictionary<string, double> wanted = Merged(expected), found = Merged(actual);
        Assert.Empty(wanted.Keys.Except(found.Keys).Concat(found.Keys.Except(wanted.Keys)));
        Assert.All(wanted, fault => Assert.Equal(fault.Value, found[fault.Key], fault.Value * relative));
    }

    /// <summary>The model without its <c>^</c>.</summary>
    public static DetectorErrorModel Undecomposed(DetectorErrorModel dem) =>
        new([.. dem.Faults.Select(fault => fault with { Components = [] })], dem.Coordinates, dem.ObservableCount);

    /// <summary>A fault's parts; itself if it has no <c>^</c>.</summary>
    public static ImmutableArray<Symptoms> Parts(Fault fault) =>
        fault.Components.IsEmpty ? [new Symptoms(fault.Detectors, fault.Observables)] : fault.Components;

    private static IEnumerable<string> Positions(DetectorErrorModel dem) =>
        dem.Coordinates.Select(position => string.Join(',', position));

    private static Dictionary<string, double> Merged(DetectorErrorModel dem) => dem.Faults
        .GroupBy(
            fault => $"[{fault.Tag}] {string.Join(" ^ ", Parts(fault).Select(part => part.Text).Order())}",
            fault => fault.Probability)
        .ToDictionary(alike => alike.Key, alike => alike.Aggregate((p, q) => (p * (1 - q)) + (q * (1 - p))));
}
