using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

// Alternating trees and blossoms. Links name detection events, never regions, so they stay right as blossoms form and shatter.
internal sealed partial class Matcher
{
    // Each tree lists the regions that ever joined it, newest first.
    private Scratch<Member> members = new();
    private Scratch<int> newestMember = new();
    private Scratch<(int Region, Link ToNext)> cycle = new();
    private int treeCount;

    private int Outermost(int detectionEvent) => cover[regions[detectionEvent].Node];

    /// <summary>The link from a region of a tree to its parent; none at the root.</summary>
    private Link Upward(int region) => regions[region].Slope > 0 ? regions[region].Match : regions[region].Onward;

    private void Join(int region, int tree, int slope)
    {
        SetSlope(region, slope);
        regions[region].Tree = tree;
        newestMember[tree] = members.Add(new Member(region, newestMember[tree]));
    }

    /// <summary>Hangs a region below the outer region at the far end of <paramref name="toParent"/>.</summary>
    private void JoinAsInner(int region, int tree, Link toParent)
    {
        regions[region].Onward = toParent;
        Join(region, tree, -1);
        ScheduleShrink(region);
    }

    /// <summary>A growing region, at the link's near end, has touched the boundary or a region that is not shrinking.</summary>
    private void Collide(Link link)
    {
        int near = Outermost(link.From), tree = regions[near].Tree;
        if (link.To == 0)
        {
            Augment(near, link);
            return;
        }

        int far = Outermost(link.To);
        if (regions[far].Slope > 0 && regions[far].Tree == tree)
        {
            FormBlossom(link);
        }
        else if (regions[far].Slope > 0)
        {
            Augment(near, link);
            Augment(far, link.Reversed);
        }
        else if (regions[far].Match.To == 0)
        {
            regions[far].Match = link.Reversed;
            Augment(near, link);
        }
        else
        {
            int partner = Outermost(regions[far].Match.To);
            JoinAsInner(far, tree, link.Reversed);
            Join(partner, tree, 1);
            ScheduleArea(partner);
        }
    }

    /// <summary>Matches an outer region along a link, swaps the matches on its way to the root, and freezes the tree.</summary>
    private void Augment(int outer, Link link)
    {
        int tree = regions[outer].Tree;
        while (regions[outer].Match.Exists)
        {
            ref Region inner = ref regions[Outermost(regions[outer].Match.To)];
            regions[outer].Match = link;
            inner.Match = inner.Onward;
            (outer, link) = (Outermost(inner.Onward.To), inner.Onward.Reversed);
        }

        regions[outer].Match = link;
        treeCount--;
        for (int member = newestMember[tree]; member >= 0; member = members[member].Older)
        {
            int region = members[member].Region, slope = regions[region].Slope;
            if (slope != 0 && regions[region].Tree == tree)
            {
                SetSlope(region, 0);
                if (slope < 0 && treeCount > 0)
                {
                    ScheduleArea(region);
                }
            }
        }
    }

    /// <summary>Wraps the cycle that a link closes between two outer regions of one tree.</summary>
    private void FormBlossom(Link link)
    {
        int near = Outermost(link.From), far = Outermost(link.To);
        MarkAncestors(near, true);
        int ancestor = far;
        while (!regions[ancestor].Marked)
        {
            ancestor = Outermost(Upward(ancestor).To);
        }

        MarkAncestors(near, false);

        // The cycle runs down from the common ancestor to the near region, over the link, and up again.
        cycle.Clear();
        cycle.Add((near, link));
        for (int region = near; region != ancestor;)
        {
            Link up = Upward(region);
            cycle.Add((region = Outermost(up.To), up.Reversed));
        }

        cycle.Span.Reverse();
        for (int region = far; region != ancestor; region = Outermost(Upward(region).To))
        {
            cycle.Add((region, Upward(region)));
        }

        int blossom = regions.Add(new Region { Node = -1, Shell = -1, Child = ancestor, Match = regions[ancestor].Match });
        Join(blossom, regions[ancestor].Tree, 1);
        for (int i = 0; i < cycle.Count; i++)
        {
            int child = cycle[i].Region;
            SetSlope(child, 0);
            regions[child].Blossom = blossom;
            regions[child].Next = cycle[(i + 1) % cycle.Count].Region;
            regions[child].Onward = cycle[i].ToNext;
            Recover(child, blossom, Radius(child));
        }

        ScheduleArea(blossom);
    }

    private void MarkAncestors(int region, bool marked)
    {
        regions[region].Marked = marked;
        while (Upward(region) is { Exists: true } up)
        {
            region = Outermost(up.To);
            regions[region].Marked = marked;
        }
    }

    /// <summary>Puts a region's nodes under another outermost region, whose radius is smaller by <paramref name="shift"/>.</summary>
    private void Recover(int region, int outermost, long shift)
    {
        foreach (int node in Area(region))
        {
            cover[node] = outermost;
            reaches[node].Offset += shift;
        }
    }

    /// <summary>Opens an inner blossom of radius 0. One side of its cycle stays in the tree, and the other is matched off.</summary>
    private void Shatter(int blossom)
    {
        Link toParent = regions[blossom].Onward, toChild = regions[blossom].Match;
        int tree = regions[blossom].Tree;
        SetSlope(blossom, 0);
        regions[blossom].Match = default;

        cycle.Clear();
        int entry = ChildHolding(blossom, toParent.From), exit = ChildHolding(blossom, toChild.From), exitIndex = 0;
        for (int child = entry; cycle.Count == 0 || child != entry; child = regions[child].Next)
        {
            exitIndex = child == exit ? cycle.Count : exitIndex;
            cycle.Add((child, regions[child].Onward));
            regions[child].Blossom = 0;
            Recover(child, child, -Radius(child));
        }

        if (exitIndex % 2 == 1)
        {
            ReverseCycle();
            exitIndex = cycle.Count - exitIndex;
        }

        regions[exit].Match = toChild;
        for (int i = 0; i < cycle.Count; i += i == exitIndex ? 1 : 2)
        {
            if (i != exitIndex)
            {
                regions[cycle[i].Region].Match = cycle[i].ToNext;
                regions[cycle[i + 1].Region].Match = cycle[i].ToNext.Reversed;
            }

            if (i <= exitIndex)
            {
                JoinAsInner(cycle[i].Region, tree, i == 0 ? toParent : cycle[i - 1].ToNext.Reversed);
            }

            if (i < exitIndex)
            {
                Join(cycle[i + 1].Region, tree, 1);
            }
        }

        foreach ((int child, _) in cycle.Span)
        {
            ScheduleArea(child);
        }
    }

    /// <summary>Runs the cycle the other way round from the same first region.</summary>
    private void ReverseCycle()
    {
        Span<(int Region, Link ToNext)> steps = cycle.Span;
        int first = steps[0].Region;
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = (i + 1 < steps.Length ? steps[i + 1].Region : first, steps[i].ToNext.Reversed);
        }

        steps.Reverse();
    }

    private int ChildHolding(int blossom, int detectionEvent)
    {
        int region = detectionEvent;
        while (regions[region].Blossom != blossom)
        {
            region = regions[region].Blossom;
        }

        return region;
    }

    private readonly record struct Member(int Region, int Older);
}
