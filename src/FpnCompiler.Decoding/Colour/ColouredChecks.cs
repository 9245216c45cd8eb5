using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Colour;

/// <summary>One basis of a colour code's DEM: its faults, and each check detector's colour and face.</summary>
/// <param name="Faults">The faults as this basis sees them.</param>
/// <param name="Colours">By detector: 0-2, or -1 for a flag or the other basis.</param>
/// <param name="Faces">By detector: the first detector of the same check, in whichever round.</param>
internal sealed record ColouredChecks(List<ProjectedFault> Faults, int[] Colours, int[] Faces)
{
    /// <summary>The bases that guard observables, as the coordinates colour them. Null if they do not.</summary>
    public static ColouredChecks[]? FromCoordinates(ModelStructure structure)
    {
        if (structure.Labelled is not { HasColours: true, Labels: { } labels } roles
            || MixesUpFaces(structure.Dem, roles, labels))
        {
            return null;
        }

        var firsts = new Dictionary<DetectorCoordinates, int>();
        int[] faces = [.. labels.Select((at, d) => firsts.TryAdd(at.WithoutRound, d) ? d : firsts[at.WithoutRound])];
        return [.. Enumerable.Range(0, 2).Where(roles.IsObserved).Select(basis => new ColouredChecks(
            roles.Project(basis), [.. labels.Select((at, d) => roles.Basis(d) == basis ? at.Colour ?? -1 : -1)],
            faces))];
    }

    /// <summary>The model as one basis of one round. Null if its faults imply no colours.</summary>
    public static ColouredChecks[]? FromFaults(DetectorErrorModel dem)
    {
        List<ProjectedFault> faults = DetectorRoles.OneBasis(dem).Project(0);
        return InferColours(faults, dem.DetectorCount) is { } colours
            ? [new ColouredChecks(faults, colours, [.. Enumerable.Range(0, dem.DetectorCount)])]
            : null;
    }

    /// <summary>The faces that some detectors flip once the rounds are laid on top of each other, ascending.</summary>
    public int[] Flatten(IEnumerable<int> detectors) => [.. SparseMatrix.Sum(detectors.Select(d => Faces[d]))];

    /// <summary>
    /// Whether most checks share their coordinates, though the measurement errors show that rounds are told apart.
    /// </summary>
    private static bool MixesUpFaces(DetectorErrorModel dem, DetectorRoles roles, DetectorCoordinates[] labels)
    {
        bool[] isShared = [.. labels.Where(at => !at.IsFlag).CountBy(at => at).Select(equal => equal.Value > 1)];
        double acrossRounds = 0;
        foreach ((double probability, _, ImmutableArray<int> checks) in roles.ChecksByBasis(dem.Faults))
        {
            if (checks is [int a, int b] && labels[a].WithoutRound == labels[b].WithoutRound)
            {
                acrossRounds += labels[a].Round == labels[b].Round ? -probability : probability;
            }
        }

        return acrossRounds > 0 && isShared.Count(true) > isShared.Count(false);
    }

    /// <summary>
    /// Gives the detectors of each fault distinct colours, the most constrained detector first. That is enough for a colour
    /// code under code-capacity noise, where two colours of a qubit force the third.
    /// </summary>
    private static int[]? InferColours(List<ProjectedFault> faults, int count)
    {
        if (faults.Any(fault => fault.Checks.Length > 3))
        {
            return null;
        }

        var neighbours = new Groups<int>(count, faults.SelectMany(f => f.Checks.SelectMany(a => f.Checks.Select(b => (a, b)))));
        int[] colours = new int[count], taken = new int[count];
        Array.Fill(colours, -1);
        var waiting = new PriorityQueue<int, (int, int)>(Enumerable.Range(0, count).Select(d => (d, (0, d))));
        while (waiting.TryDequeue(out int detector, out _))
        {
            if (colours[detector] >= 0)
            {
                continue;
            }

            colours[detector] = int.TrailingZeroCount(~taken[detector]);
            if (colours[detector] > 2)
            {
                return null;
            }

            foreach (int other in neighbours[detector])
            {
                taken[other] |= 1 << colours[detector];
                waiting.Enqueue(other, (-int.PopCount(taken[other]), other));
            }
        }

        return colours;
    }
}
