using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

// Most detection events are the two ends of one edge. Such a pair starts out matched, with frozen regions that share the edge
// between them, provided that neither reaches past a node or over half of an edge to a third event. No two regions then
// overlap and every matched edge is tight, which is all the algorithm asks of its state. So the result stays exact:
// a pair that was the wrong guess is drawn into an alternating tree like any other.
internal sealed partial class Matcher
{
    // For each event, the shortest edge to another: its length in the high half, its index in the low.
    private Scratch<long> nearest = new();

    /// <summary>Gives the i-th node region i + 1. Region 0 stands for empty space.</summary>
    private void Seed(ReadOnlySpan<int> nodes)
    {
        now = 0;
        treeCount = 0;
        paths.Clear();
        members.Clear();
        regions.Resize(nodes.Length + 1);
        newestMember.Resize(nodes.Length + 1);
        nearest.Resize(nodes.Length + 1);
        for (int i = 0; i < nodes.Length; i++)
        {
            int node = nodes[i];
            cover[node] = i + 1;
            reaches[node] = new Reach { Source = i + 1, Path = -1 };
            regions[i + 1] = new Region { Node = node, Shell = -1 };
            nearest[i + 1] = long.MaxValue;
        }

        FindNearest(nodes);
        for (int region = 1; region <= nodes.Length; region++)
        {
            if (!regions[region].Match.Exists && !TryPair(region))
            {
                treeCount++;
                newestMember[region] = -1;
                Join(region, region, 1);
            }
        }

        foreach (Member root in members.Span)
        {
            Schedule(regions[root.Region].Node);
        }
    }

    private void FindNearest(ReadOnlySpan<int> nodes)
    {
        Span<long> best = nearest.Span;
        int[] covering = cover;
        for (int i = 0; i < nodes.Length; i++)
        {
            int first = graph.FirstUpwardArc[nodes[i]];
            ReadOnlySpan<Arc> upward = arcs.AsSpan(first, graph.FirstArc[nodes[i] + 1] - first);
            for (int k = 0; k < upward.Length; k++)
            {
                int other = covering[upward[k].To];
                if (other != 0)
                {
                    long key = ((long)upward[k].Length << 32) | (uint)graph.EdgeOfArc[first + k];
                    best[i + 1] = Branchless.Min(best[i + 1], key);
                    best[other] = Branchless.Min(best[other], key);
                }
            }
        }
    }

    private bool TryPair(int region)
    {
        long key = nearest[region];
        if (key == long.MaxValue)
        {
            return false;
        }

        int edge = (int)key, length = (int)(key >> 32), radius = length / 2;
        EdgeEnds ends = graph.EdgeEnds[edge];
        int a = cover[ends.A], b = cover[ends.B];
        if (nearest[a] != nearest[b])
        {
            return false;
        }

        if (radius > clearance[ends.A] || radius > clearance[ends.B])
        {
            // An uneven split may still fit.
            int roomA = Room(ends.A, ends.ArcFromA), roomB = Room(ends.B, ends.ArcFromB);
            if (roomA < length - roomB)
            {
                return false;
            }

            radius = Math.Clamp(radius, length - roomB, roomA);
        }

        var link = new Link(a, b, paths.Add(new PathStep(-1, -1, edge)));
        (regions[a].Intercept, regions[a].Match) = (radius, link);
        (regions[b].Intercept, regions[b].Match) = (length - radius, link.Reversed);
        return true;
    }

    /// <summary>The largest radius at which an event's region passes no node, and takes at most half of any edge to another event.</summary>
    private int Room(int node, int ignoredArc)
    {
        int room = int.MaxValue;
        for (int arc = graph.FirstArc[node]; arc < graph.FirstArc[node + 1]; arc++)
        {
            room = arc == ignoredArc ? room : Branchless.Min(room, arcs[arc].Length >> Math.Sign(cover[arcs[arc].To]));
        }

        return room;
    }
}
