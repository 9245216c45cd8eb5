using System.Runtime.CompilerServices;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

// Regions grow and shrink over the graph. Invariant: wherever the gap along an edge is closing, one of its ends has a
// visit no later than the moment it closes. Visits may be early or stale, so each is checked when it falls due.
internal sealed partial class Matcher
{
    private const long Never = long.MaxValue / 2;

    // For each node: the outermost region that covers it (0 if none), how it was reached, and its earliest visit.
    private readonly int[] cover = new int[graph.NodeCount + 1];
    private readonly Reach[] reaches = new Reach[graph.NodeCount + 1];
    private readonly long[] nextVisit = [.. Enumerable.Repeat(Never, graph.NodeCount + 1)];
    private Scratch<Region> regions = new();
    private Scratch<PathStep> paths = new();
    private Scratch<int> reached = new();
    private Scratch<int> area = new();
    private Scratch<int> stack = new();
    private EventQueue queue = new();
    private long now;

    private long Radius(int region) => regions[region].Intercept + (regions[region].Slope * now);

    private void SetSlope(int region, int slope)
    {
        ref Region changed = ref regions[region];
        changed.Intercept += (changed.Slope - slope) * now;
        changed.Slope = slope;
    }

    /// <summary>When the next gap at a node closes, and along which arc.</summary>
    private (long Time, int Arc) NextContact(int node)
    {
        ref Region all = ref regions[0];
        ref int covering = ref cover[0];
        ref Reach how = ref reaches[0];
        (int own, int first) = (cover[node], graph.FirstArc[node]);
        (int slope, long reach) = (regions[own].Slope, regions[own].Intercept + reaches[node].Offset);
        ReadOnlySpan<Arc> outward = slope < 0 ? [] : arcs.AsSpan(first, graph.FirstArc[node + 1] - first);
        long earliest = Never, arc = 0;

        // This is the hot loop, and its conditions are unpredictable, so they are masks. Empty space has slope and reach 0.
        // Access is unchecked: each arc ends on a node, and only regions that exist cover nodes.
        for (int k = 0; k < outward.Length; k++)
        {
            uint to = (uint)outward[k].To;
            int other = Unsafe.Add(ref covering, to);
            ref Region far = ref Unsafe.Add(ref all, (uint)other);
            int speed = slope + far.Slope;
            long time = (outward[k].Length - reach - far.Intercept - Unsafe.Add(ref how, to).Offset) >> (speed >> 1);
            long sooner = ((time - earliest) >> 63) & ((-speed & -(other ^ own)) >> 31);
            earliest ^= (earliest ^ time) & sooner;
            arc ^= (arc ^ k) & sooner;
        }

        return (earliest, first + (int)arc);
    }

    private void Schedule(int node) => ScheduleAt(node, NextContact(node).Time);

    private void ScheduleAt(int node, long time)
    {
        if (time < nextVisit[node])
        {
            nextVisit[node] = time;
            queue.Add(new Visit(time, node));
        }
    }

    /// <summary>Needed whenever a region's slope rises, since its gaps then close sooner.</summary>
    private void ScheduleArea(int region)
    {
        foreach (int node in Area(region))
        {
            Schedule(node);
        }
    }

    /// <summary>Deals with every gap at a node that has closed by now.</summary>
    private void Advance(int node)
    {
        // Keeping the spent visit on record meanwhile stops this node from being queued again.
        (long time, int arc) = NextContact(node);
        for (; time == now; (time, arc) = NextContact(node))
        {
            (int from, int to) = regions[cover[node]].Slope > 0 ? (node, arcs[arc].To) : (arcs[arc].To, node);
            int edge = graph.EdgeOfArc[arc];
            if (to == boundary)
            {
                Collide(new Link(reaches[from].Source, 0, paths.Add(new PathStep(reaches[from].Path, -1, edge))));
            }
            else if (cover[to] != 0)
            {
                int path = paths.Add(new PathStep(reaches[from].Path, reaches[to].Path, edge));
                Collide(new Link(reaches[from].Source, reaches[to].Source, path));
            }
            else
            {
                Spread(from, to, edge);
            }

            if (treeCount == 0)
            {
                time = Never;
                break;
            }
        }

        nextVisit[node] = Never;
        ScheduleAt(node, time);
    }

    private void Spread(int from, int to, int edge)
    {
        int region = cover[to] = cover[from];
        reaches[to] = new Reach
        {
            Offset = -Radius(region),
            Source = reaches[from].Source,
            Path = paths.Add(new PathStep(reaches[from].Path, -1, edge)),
            Earlier = regions[region].Shell,
        };
        regions[region].Shell = to;
        reached.Add(to);
        Schedule(to);
    }

    /// <summary>When a shrinking region leaves the node it reached last or, having none, comes to radius 0.</summary>
    private long NextRetreat(int region) =>
        regions[region].Intercept + (regions[region].Shell < 0 ? 0 : reaches[regions[region].Shell].Offset);

    private void ScheduleShrink(int region) => queue.Add(new Visit(NextRetreat(region), ~region));

    private void Shrink(int region)
    {
        if (regions[region].Slope >= 0 || NextRetreat(region) != now)
        {
            return;
        }

        int node = regions[region].Shell;
        if (node >= 0)
        {
            regions[region].Shell = reaches[node].Earlier;
            Vacate(node);
            Schedule(node);
            ScheduleShrink(region);
        }
        else if (regions[region].Node < 0)
        {
            Shatter(region);
        }
        else
        {
            // The region's parent and child now touch, across its detection event.
            Link up = regions[region].Onward, down = regions[region].Match;
            FormBlossom(new Link(down.To, up.To, paths.Add(new PathStep(down.Path, up.Path, -1))));
        }
    }

    /// <summary>Every node that a region or any region inside it covers; valid until the next call.</summary>
    private ReadOnlySpan<int> Area(int outermost)
    {
        area.Clear();
        for (stack.Add(outermost); stack.Count > 0;)
        {
            ref Region region = ref regions[stack.Pop()];
            for (int node = region.Shell; node >= 0; node = reaches[node].Earlier)
            {
                area.Add(node);
            }

            if (region.Node >= 0)
            {
                area.Add(region.Node);
                continue;
            }

            int child = region.Child;
            do
            {
                stack.Add(child);
                child = regions[child].Next;
            }
            while (child != region.Child);
        }

        return area.Span;
    }

    private void Vacate(int node) => (cover[node], reaches[node].Offset) = (0, 0);

    private void ClearFlood(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            Vacate(node);
        }

        foreach (int node in reached.Span)
        {
            Vacate(node);
        }

        foreach (Visit visit in queue.Pending)
        {
            nextVisit[Math.Max(0, visit.Subject)] = Never;
        }

        reached.Clear();
        queue.Clear();
    }
}
