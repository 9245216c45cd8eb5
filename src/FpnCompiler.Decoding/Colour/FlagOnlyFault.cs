using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Colour;

/// <summary>A hook that is itself a logical operator. It flips no check, so it is in no lattice and shows in the flags alone.</summary>
/// <param name="Fault">The hook.</param>
/// <param name="OtherCauses">The classes with checks that can raise one of its flags.</param>
/// <param name="Wider">The flags of each other fault without checks that raises all of its flags and more.</param>
internal sealed record FlagOnlyFault(ProjectedFault Fault, int[] OtherCauses, ImmutableArray<int>[] Wider)
{
    /// <param name="faults">All faults of a basis.</param>
    /// <param name="classOf">Each fault's class.</param>
    public static FlagOnlyFault[] Among(List<ProjectedFault> faults, int[] classOf)
    {
        var sets = new IndexSets();
        ILookup<int, int> onFlag = faults.SelectMany((fault, f) => fault.Flags.Select(flag => (flag, f))).ToLookup(x => x.flag, x => x.f);
        return [.. faults.Where(fault => fault.Checks.IsEmpty && !fault.Flags.IsEmpty)
            .OrderByDescending(fault => fault.Probability).DistinctBy(fault => sets.NumberOf(fault.Flags))
            .Where(fault => !fault.Observables.IsEmpty)
            .Select(fault => new FlagOnlyFault(
                fault,
                [.. fault.Flags.SelectMany(flag => onFlag[flag]).Where(f => !faults[f].Checks.IsEmpty).Select(f => classOf[f]).Distinct()],
                [.. onFlag[fault.Flags[0]].Where(f => faults[f].Checks.IsEmpty).Select(f => faults[f].Flags)
                    .Where(flags => flags.Length > fault.Flags.Length && fault.Flags.All(flags.Contains))]))];
    }

    /// <summary>Whether a shot raised its flags, and not those of a wider fault.</summary>
    public bool IsFlagged(ReadOnlySpan<int> detectors)
    {
        bool flagged = AllRaised(Fault.Flags, detectors);
        for (int i = 0; flagged && i < Wider.Length; i++)
        {
            flagged = !AllRaised(Wider[i], detectors);
        }

        return flagged;
    }

    private static bool AllRaised(ImmutableArray<int> flags, ReadOnlySpan<int> detectors)
    {
        foreach (int flag in flags)
        {
            if (detectors.BinarySearch(flag) < 0)
            {
                return false;
            }
        }

        return true;
    }
}
