using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Reads the detectors' roles from their coordinates, and checks them against the faults.</summary>
internal static class CoordinateRoles
{
    /// <summary>
    /// What the coordinates say. Null unless every detector has our kind, and each observable belongs to one basis.
    /// </summary>
    public static DetectorRoles? Read(DetectorErrorModel dem)
    {
        DetectorCoordinates[] at = [.. dem.Coordinates.Select(DetectorCoordinates.Parse).OfType<DetectorCoordinates>()];
        if (at.Length < dem.DetectorCount)
        {
            return null;
        }

        int[] bases =
            Array.ConvertAll(at, detector => detector.IsZ is bool isZ ? (isZ ? 1 : 0) : DetectorRoles.Unknown);
        return DetectorRoles.WithBases(dem, bases, Array.ConvertAll(at, detector => detector.IsFlag)) is { } roles
            ? roles with { Labels = at, HasColours = at.Any(detector => detector.Colour > 0) }
            : null;
    }

    /// <summary>
    /// Null if the faults join checks of different bases, or if a flag of the observed basis cannot fire alone.
    /// Colours that the faults contradict are dropped.
    /// </summary>
    public static DetectorRoles? Check(DetectorRoles roles, DetectorErrorModel dem, DetectorBases inferred)
    {
        IEnumerable<int> detectors = Enumerable.Range(0, dem.DetectorCount);
        bool[] observed = inferred.Observed(), firesAlone = RoleInference.FiringAlone(dem);
        bool partsAgree = detectors.Where(d => !roles.IsFlag(d))
            .GroupBy(inferred.PartOf, roles.Basis).All(part => part.Distinct().Count() == 1);
        bool flagsAgree = detectors.All(d => !roles.IsFlag(d) || !observed[d] || firesAlone[d]);
        return partsAgree && flagsAgree
            ? roles with { HasColours = roles.HasColours && ColoursAgree(dem, roles, roles.Labels!) }
            : null;
    }

    /// <summary>
    /// In a colour code, most faults on three checks of a basis in one round are a qubit's, with one of each colour.
    /// </summary>
    private static bool ColoursAgree(DetectorErrorModel dem, DetectorRoles roles, DetectorCoordinates[] at)
    {
        double balance = 0;
        foreach ((double probability, _, ImmutableArray<int> checks) in roles.ChecksByBasis(dem.Faults))
        {
            if (checks is [int a, int b, int c] && at[a].Round == at[b].Round && at[a].Round == at[c].Round)
            {
                bool distinct =
                    at[a].Colour != at[b].Colour && at[b].Colour != at[c].Colour && at[a].Colour != at[c].Colour;
                balance += distinct ? probability : -probability;
            }
        }

        return balance >= 0;
    }
}
