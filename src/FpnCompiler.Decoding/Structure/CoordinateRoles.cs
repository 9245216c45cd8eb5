using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>Reads the detectors' roles from their coordinates, and checks them against the faults.</summary>
internal static class CoordinateRoles
{
    /// <summary>
    /// Null unless every detector has our kind of coordinates, the faults join no checks of different bases, each flag of the
    /// observed basis can fire alone, and each observable belongs to one basis. Colours that are contradicted are dropped.
    /// </summary>
    public static DetectorRoles? Read(DetectorErrorModel dem, Func<DetectorBases> inferBases)
    {
        DetectorCoordinates[] at = [.. dem.Coordinates.Select(DetectorCoordinates.Parse).OfType<DetectorCoordinates>()];
        if (at.Length < dem.DetectorCount)
        {
            return null;
        }

        int[] bases = Array.ConvertAll(at, detector => detector.IsZ is bool isZ ? (isZ ? 1 : 0) : DetectorRoles.Unknown);
        if (DetectorRoles.WithBases(dem, bases, Array.ConvertAll(at, detector => detector.IsFlag)) is not { } roles)
        {
            return null;
        }

        DetectorBases inferred = inferBases();
        bool[] observed = inferred.Observed(), firesAlone = RoleInference.FiringAlone(dem);
        bool partsAgree = Enumerable.Range(0, at.Length).Where(d => !roles.IsFlag(d))
            .GroupBy(inferred.PartOf, roles.Basis).All(part => part.Distinct().Count() == 1);
        bool flagsAgree = Enumerable.Range(0, at.Length).All(d => !roles.IsFlag(d) || !observed[d] || firesAlone[d]);
        return partsAgree && flagsAgree
            ? roles with { Labels = at, HasColours = HasColours(dem, roles, at) }
            : null;
    }

    /// <summary>In a colour code, most faults on three checks of a basis in one round are a qubit's, with one of each colour.</summary>
    private static bool HasColours(DetectorErrorModel dem, DetectorRoles roles, DetectorCoordinates[] at)
    {
        if (!at.Any(detector => detector.Colour > 0))
        {
            return false;
        }

        double balance = 0;
        foreach ((double probability, _, ImmutableArray<int> checks) in roles.ChecksByBasis(dem))
        {
            if (checks is [int a, int b, int c] && at[a].Round == at[b].Round && at[a].Round == at[c].Round)
            {
                bool distinct = at[a].Colour != at[b].Colour && at[b].Colour != at[c].Colour && at[a].Colour != at[c].Colour;
                balance += distinct ? probability : -probability;
            }
        }

        return balance >= 0;
    }
}
