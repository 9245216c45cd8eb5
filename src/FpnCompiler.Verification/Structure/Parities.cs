using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;

namespace FpnCompiler.Verification.Structure;

/// <summary>A circuit's detectors and then its observables, numbered together, as sets of its measurements.</summary>
internal sealed class Parities(
    ImmutableArray<BitParity> detectors, ImmutableArray<BitParity> observables, Network? network)
{
    private readonly int[] xStabilizers = Indices(network, Basis.X);
    private readonly int[] zStabilizers = Indices(network, Basis.Z);

    public int DetectorCount => detectors.Length;

    public int ObservableCount => observables.Length;

    public int Count => detectors.Length + observables.Length;

    public BitParity this[int index] =>
        index < detectors.Length ? detectors[index] : observables[index - detectors.Length];

    public static Parities Of(Circuit circuit, Network? network)
    {
        var map = DetectorMap.Of(circuit, "", 0, []);
        return new Parities(map.Detectors, map.Observables, network);
    }

    /// <summary>
    /// The stabilizer and round that a detector's coordinates claim for it; null for a flag, or if they name none.
    /// </summary>
    public (int Stabilizer, int Round)? Claim(int index)
    {
        if (DetectorCoordinates.Parse(this[index].Coordinates) is not { IsFlag: false, Index: int position } at)
        {
            return null;
        }

        int[] stabilizers = at.IsZ == true ? zStabilizers : xStabilizers;
        return position < stabilizers.Length ? (stabilizers[position], (int)at.Round) : null;
    }

    /// <summary>For example <c>detector D40 (check X3, round 2)</c>.</summary>
    public string Describe(int index)
    {
        if (index >= detectors.Length)
        {
            return $"observable L{index - detectors.Length}";
        }

        if (Claim(index) is var (stabilizer, round))
        {
            return $"detector D{index} (check {network!.Stabilizers[stabilizer].Name}, round {round})";
        }

        return network is not null
            && DetectorCoordinates.Parse(this[index].Coordinates) is { IsFlag: true, Index: int qubit } flag
            ? $"detector D{index} (the flag on {network.Describe(qubit)}, round {(int)flag.Round})"
            : $"detector D{index}";
    }

    /// <summary>For each measurement, the parities that hold it, ascending.</summary>
    public List<int>?[] ByMeasurement(int measurements)
    {
        var holders = new List<int>?[measurements];
        for (int index = 0; index < Count; index++)
        {
            foreach (int bit in SparseMatrix.Sum(this[index].Bits))
            {
                holders[bit] ??= new List<int>(2);
                holders[bit]!.Add(index);
            }
        }

        return holders;
    }

    private static int[] Indices(Network? network, Basis basis) =>
        [.. (network?.Stabilizers ?? []).Index().Where(s => s.Item.Basis == basis).Select(s => s.Index)];
}
