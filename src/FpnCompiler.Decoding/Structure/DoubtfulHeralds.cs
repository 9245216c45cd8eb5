using FpnCompiler.Circuits;

namespace FpnCompiler.Decoding.Structure;

/// <summary>
/// In a short circuit a check of the other basis can have so few faults that it is inferred to be a herald. As one it
/// adds little, and it misleads where the device is noisier than its model. A true herald has the faults of one
/// qubit, or makes some edge likely.
/// </summary>
internal static class DoubtfulHeralds
{
    // An erasure flips its edge half of the time, and one of two qubits flips each of three a quarter of the time.
    private const double LeastChanceOfEdge = 0.2;

    /// <summary>Moves the flags of unknown basis that make no observed edge likely into the other basis.</summary>
    /// <param name="roles">Inferred roles, in which basis 0 has observables.</param>
    public static DetectorRoles SetAside(DetectorRoles roles)
    {
        // Beside flags of the observed basis, the others are likely to be flags too.
        bool isFlagged = roles.Bases.Where((_, d) => roles.IsFlag(d)).Contains(0);
        if (isFlagged || roles.IsObserved(1) || !roles.Bases.Contains(DetectorRoles.Unknown))
        {
            return roles;
        }

        var sets = new IndexSets();
        Dictionary<(int Flag, int Checks, int Observables), double> byEdge = [];
        double[] total = new double[roles.Bases.Length], likeliest = new double[roles.Bases.Length];
        foreach (Fault fault in roles.Dem.Faults)
        {
            foreach (int flag in fault.Detectors.Where(IsUnplaced))
            {
                total[flag] += fault.Probability;
                int checks = sets.NumberOf(fault.Detectors, d => roles.IsCheckOf(0, d));
                if (checks != 0 || !fault.Observables.IsEmpty)
                {
                    (int, int, int) edge = (flag, checks, sets.NumberOf(fault.Observables));
                    byEdge[edge] = byEdge.GetValueOrDefault(edge) + fault.Probability;
                    likeliest[flag] = Math.Max(likeliest[flag], byEdge[edge]);
                }
            }
        }

        bool[] isHerald = Heralds.Unmistakable(roles.Dem);
        return roles with { Bases = [.. roles.Bases.Select((basis, d) => IsDoubtful(d) ? 1 : basis)] };

        bool IsUnplaced(int detector) => roles.Basis(detector) == DetectorRoles.Unknown;

        bool IsDoubtful(int detector) =>
            !isHerald[detector] && likeliest[detector] < LeastChanceOfEdge * total[detector];
    }
}
