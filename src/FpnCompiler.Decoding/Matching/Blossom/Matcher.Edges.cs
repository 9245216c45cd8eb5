using System.Runtime.CompilerServices;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

// Reading the edges off a finished matching of regions.
internal sealed partial class Matcher
{
    private Scratch<int> matchedPaths = new();

    private void CollectEdges()
    {
        matchedPaths.Resize(regions.Count);
        Span<int> listed = matchedPaths.Span;
        int count = 0;

        // A blossom is newer than the regions in it, so going from the newest settles their matches before their turn.
        for (int region = regions.Count - 1; region > 0; region--)
        {
            Link match = regions[region].Match;
            listed[count] = match.Path;
            count += match.From > match.To ? 1 : 0;
            if (regions[region].Node < 0 && match.Exists)
            {
                MatchInside(region, match);
            }
        }

        foreach (int path in listed[..count])
        {
            CollectPath(path);
        }
    }

    /// <summary>Pairs off a blossom's cycle, all but the region through which the blossom is matched.</summary>
    private void MatchInside(int blossom, Link match)
    {
        int stem = ChildHolding(blossom, match.From);

        // A link from an event to itself tells the stem where it is matched, and is not collected a second time.
        regions[stem].Match = match with { To = match.From };
        for (int child = regions[stem].Next; child != stem; child = regions[regions[child].Next].Next)
        {
            regions[child].Match = regions[child].Onward;
            regions[regions[child].Next].Match = regions[child].Onward.Reversed;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CollectPath(int path)
    {
        while (true)
        {
            PathStep step = paths[path];
            if (step.Edge >= 0)
            {
                matched.Add(step.Edge);
            }

            if (step.Second >= 0)
            {
                stack.Add(step.Second);
            }

            if (step.First < 0 && stack.Count == 0)
            {
                return;
            }

            path = step.First >= 0 ? step.First : stack.Pop();
        }
    }
}
