using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

// Most detection events are the two ends of one edge. Such a pair starts out matched, with frozen regions that share the edge
// between them, provided that neither reaches past a node or over half of an edge to a third event. No two regions then
// overlap and every matched edge is tight, which is all the algorithm asks of its state. So the result stays exact:
// a pair that was the wrong guess is drawn into an alternating tree like any other.
internal sealed partial class Matcher
{
    // For each event, the least key of an edge to another.
    private Scratch<long> nearest = new();
    private Scratch<ArcBlock> blocks = new();
    private Scratch<EventEdge> eventEdges = new();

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

        FindNearest(BlocksWithEvents(nodes));
        foreach (EventEdge edge in eventEdges.Span)
        {
            if (nearest[edge.Lower] == edge.Key && nearest[edge.Upper] == edge.Key)
            {
                PairIfThereIsRoom(edge);
            }
        }

        for (int region = 1; region <= nodes.Length; region++)
        {
            if (!regions[region].Match.Exists)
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

    // Which arcs lead to an event is a coin toss. So no branch depends on it here, and the cache misses overlap.
    private ReadOnlySpan<ArcBlock> BlocksWithEvents(ReadOnlySpan<int> nodes)
    {
        blocks.Clear();
        for (int i = 0; i < nodes.Length; i++)
        {
            int arc = graph.FirstUpwardArc[nodes[i]], end = graph.FirstArc[nodes[i] + 1];
            do
            {
                int own = (1 << Branchless.Min(end - arc, MatchingGraph.ArcsAtOnce)) - 1;
                blocks.Add(new ArcBlock(i + 1, arc, ArcsToEvents(arc) & own));
                arc += MatchingGraph.ArcsAtOnce;
            }
            while (arc < end);
        }

        Span<ArcBlock> all = blocks.Span;
        int kept = 0;
        foreach (ArcBlock block in all)
        {
            all[kept] = block;
            kept += block.ToEvents != 0 ? 1 : 0;
        }

        return all[..kept];
    }

    /// <summary>A bit for each of <see cref="MatchingGraph.ArcsAtOnce"/> arcs, set if an event is at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ArcsToEvents(int first)
    {
        ReadOnlySpan<Arc> block = arcs.AsSpan(first, MatchingGraph.ArcsAtOnce);
        ref int covering = ref MemoryMarshal.GetArrayDataReference(cover);
        return Bit(ref covering, block, 0) | Bit(ref covering, block, 1) | Bit(ref covering, block, 2)
            | Bit(ref covering, block, 3) | Bit(ref covering, block, 4) | Bit(ref covering, block, 5)
            | Bit(ref covering, block, 6) | Bit(ref covering, block, 7);

        // Unchecked: the graph has seen that each arc ends on a node.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Bit(ref int covering, ReadOnlySpan<Arc> block, int k) =>
            (-Unsafe.Add(ref covering, (uint)block[k].To) >> 31) & (1 << k);
    }

    private void FindNearest(ReadOnlySpan<ArcBlock> found)
    {
        Span<long> best = nearest.Span;
        eventEdges.Clear();
        foreach (ArcBlock block in found)
        {
            for (int rest = block.ToEvents; rest != 0; rest &= rest - 1)
            {
                int arc = block.FirstArc + int.TrailingZeroCount(rest), other = cover[arcs[arc].To];
                long key = ((long)arcs[arc].Length << 32) | (uint)graph.EdgeOfArc[arc];
                eventEdges.Add(new EventEdge(block.Event, other, key));
                best[block.Event] = Branchless.Min(best[block.Event], key);
                best[other] = Branchless.Min(best[other], key);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PairIfThereIsRoom(EventEdge between)
    {
        int edge = (int)between.Key, length = (int)(between.Key >> 32), radius = length / 2;
        ref Region lower = ref regions[between.Lower], upper = ref regions[between.Upper];
        if (radius > clearance[lower.Node] || radius > clearance[upper.Node])
        {
            // An uneven split may still fit.
            EdgeEnds ends = graph.EdgeEnds[edge];
            int roomA = Room(ends.A, ends.ArcFromA), roomB = Room(ends.B, ends.ArcFromB);
            if (roomA < length - roomB)
            {
                return;
            }

            radius = Math.Clamp(radius, length - roomB, roomA);
        }

        var link = new Link(between.Lower, between.Upper, paths.Add(new PathStep(-1, -1, edge)));
        (lower.Intercept, lower.Match) = (radius, link);
        (upper.Intercept, upper.Match) = (length - radius, link.Reversed);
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

    /// <summary>Some arcs from an event to higher nodes, with a bit for each that ends on an event.</summary>
    private readonly record struct ArcBlock(int Event, int FirstArc, int ToEvents);

    /// <summary>An edge between events. Its key has its length in the high half and its index in the low.</summary>
    private readonly record struct EventEdge(int Lower, int Upper, long Key);
}
