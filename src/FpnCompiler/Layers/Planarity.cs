namespace FpnCompiler.Layers;

/// <summary>
/// The left-right planarity test of de Fraysseix and Rosenstiehl, as set out by Brandes ("The Left-Right Planarity
/// Test", 2009). A graph is planar if the back edges of a depth-first search can be given two sides so that none cross.
/// Linear time, no recursion.
/// </summary>
internal sealed class Planarity(int edgeCount, int vertexCount)
{
    private const int None = -1;

    // By vertex. Roots have height 1, and 0 means not yet reached.
    private readonly int[] height = new int[vertexCount];
    private readonly int[] parentEdge = new int[vertexCount];
    private readonly int[] firstOut = new int[vertexCount];

    // By edge, directed as the search crossed it.
    private readonly Arc[] arcs = new Arc[edgeCount];

    private readonly Stack<ConflictPair> conflicts = [];

    /// <param name="edges">Undirected; loops and parallel edges are allowed.</param>
    /// <param name="vertexCount">More than the highest vertex.</param>
    public static bool IsPlanar(ReadOnlySpan<(int A, int B)> edges, int vertexCount)
    {
        var test = new Planarity(edges.Length, vertexCount);
        test.Orient(new Incidence(edges, vertexCount));
        test.SortByNesting();
        return Enumerable.Range(0, vertexCount).Where(vertex => test.parentEdge[vertex] == None).All(test.AssignSides);
    }

    /// <summary>The first search: directs the edges and finds the two lowest heights to which each returns.</summary>
    private void Orient(Incidence incidence)
    {
        int[] seen = new int[height.Length];
        for (int root = 0; root < height.Length; root++)
        {
            if (height[root] != 0)
            {
                continue;
            }

            (height[root], parentEdge[root]) = (1, None);
            for (int vertex = root; vertex != root || seen[root] < incidence[root].Length;)
            {
                if (seen[vertex] == incidence[vertex].Length)
                {
                    PassUp(parentEdge[vertex]);
                    vertex = arcs[parentEdge[vertex]].Source;
                    continue;
                }

                (int edge, int other) = incidence[vertex][seen[vertex]++];
                if (height[other] == 0)
                {
                    arcs[edge] = new Arc(vertex, other, height[vertex], height[vertex]);
                    (height[other], parentEdge[other]) = (height[vertex] + 1, edge);
                    vertex = other;
                }
                else if (height[other] < height[vertex] && edge != parentEdge[vertex])
                {
                    arcs[edge] = new Arc(vertex, other, height[other], height[vertex]);
                    PassUp(edge);
                }
            }
        }
    }

    private void PassUp(int edge)
    {
        ref Arc arc = ref arcs[edge];
        if (parentEdge[arc.Source] != None)
        {
            ref Arc parent = ref arcs[parentEdge[arc.Source]];
            parent.SecondLow = arc.Low < parent.Low ? Math.Min(parent.Low, arc.SecondLow)
                : Math.Min(parent.SecondLow, arc.Low > parent.Low ? arc.Low : arc.SecondLow);
            parent.Low = Math.Min(parent.Low, arc.Low);
        }
    }

    /// <summary>Chains the edges that leave each vertex, outermost first, by a bucket sort.</summary>
    private void SortByNesting()
    {
        int[] buckets = new int[(2 * height.Length) + 2];
        Array.Fill(buckets, None);
        Array.Fill(firstOut, None);
        for (int edge = 0; edge < arcs.Length; edge++)
        {
            // A loop was never directed, and has no return height.
            ref Arc arc = ref arcs[edge];
            if (arc.Low > 0)
            {
                int nesting = (2 * arc.Low) + (arc.SecondLow < height[arc.Source] ? 1 : 0);
                (arc.Next, buckets[nesting]) = (buckets[nesting], edge);
            }
        }

        for (int nesting = buckets.Length - 1; nesting >= 0; nesting--)
        {
            for (int edge = buckets[nesting]; edge != None;)
            {
                ref Arc arc = ref arcs[edge];
                (edge, arc.Next, firstOut[arc.Source]) = (arc.Next, firstOut[arc.Source], edge);
            }
        }
    }

    /// <summary>
    /// The second search: merges the constraints on back edges, and fails where both sides are taken.
    /// </summary>
    private bool AssignSides(int root)
    {
        for (int vertex = root, edge = firstOut[root]; edge != None || vertex != root; edge = arcs[edge].Next)
        {
            for (; edge != None; vertex = arcs[edge].Target, edge = firstOut[vertex])
            {
                arcs[edge].ConflictsBefore = conflicts.Count;
                if (parentEdge[arcs[edge].Target] != edge)
                {
                    conflicts.Push(new ConflictPair(Interval.Empty, new Interval(edge, edge)));
                    break;
                }
            }

            if (edge == None)
            {
                edge = parentEdge[vertex];
                vertex = arcs[edge].Source;
                DropReturnsTo(vertex);
            }

            if (arcs[edge].Low < height[vertex] && edge != firstOut[vertex] && !Constrain(edge, parentEdge[vertex]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Puts an edge's returns on one side, and the earlier returns that end above its lowest on the other.
    /// </summary>
    private bool Constrain(int edge, int parent)
    {
        (Interval left, Interval right) = (Interval.Empty, Interval.Empty);
        while (conflicts.Count > arcs[edge].ConflictsBefore)
        {
            (Interval one, Interval other) = conflicts.Pop();
            if (!one.IsEmpty && !other.IsEmpty)
            {
                return false;
            }

            Interval own = one.IsEmpty ? other : one;
            right = arcs[own.Low].Low > arcs[parent].Low ? Join(right, own) : right;
        }

        bool Crosses(Interval interval) => !interval.IsEmpty && arcs[interval.High].Low > arcs[edge].Low;
        while (conflicts.TryPeek(out ConflictPair top) && (Crosses(top.Left) || Crosses(top.Right)))
        {
            (Interval crossing, Interval clear) = conflicts.Pop();
            (crossing, clear) = Crosses(clear) ? (clear, crossing) : (crossing, clear);
            if (Crosses(clear))
            {
                return false;
            }

            (left, right) = (Join(left, crossing), Join(right, clear));
        }

        if (!left.IsEmpty || !right.IsEmpty)
        {
            conflicts.Push(new ConflictPair(left, right));
        }

        return true;
    }

    private void DropReturnsTo(int vertex)
    {
        Interval Trimmed(Interval interval)
        {
            while (!interval.IsEmpty && arcs[interval.High].Target == vertex)
            {
                interval = interval.High == interval.Low
                    ? Interval.Empty
                    : interval with { High = arcs[interval.High].Below };
            }

            return interval;
        }

        while (conflicts.Count > 0)
        {
            (Interval left, Interval right) = conflicts.Pop();
            (left, right) = (Trimmed(left), Trimmed(right));
            if (!left.IsEmpty || !right.IsEmpty)
            {
                conflicts.Push(new ConflictPair(left, right));
                return;
            }
        }
    }

    private Interval Join(Interval upper, Interval lower)
    {
        if (upper.IsEmpty || lower.IsEmpty)
        {
            return upper.IsEmpty ? lower : upper;
        }

        arcs[upper.Low].Below = lower.High;
        return new Interval(lower.Low, upper.High);
    }

    private record struct Arc(int Source, int Target, int Low, int SecondLow)
    {
        /// <summary>The next edge out of the same vertex.</summary>
        public int Next { get; set; }

        /// <summary>For a back edge, the next lower one of its interval.</summary>
        public int Below { get; set; }

        public int ConflictsBefore { get; set; }
    }

    /// <summary>Back edges that must share a side, by the ones that return lowest and highest.</summary>
    private readonly record struct Interval(int Low, int High)
    {
        public static Interval Empty => new(None, None);

        public bool IsEmpty => High == None;
    }

    /// <summary>Two intervals that must lie on opposite sides.</summary>
    private readonly record struct ConflictPair(Interval Left, Interval Right);
}
