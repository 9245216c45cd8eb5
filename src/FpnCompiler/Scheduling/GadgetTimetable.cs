using System.Numerics;
using FpnCompiler.Networks;

namespace FpnCompiler.Scheduling;

/// <summary>
/// Finds the cheapest times for one gadget's gates by branch and bound, keeping to its gate orders. Gates are numbered
/// as in <see cref="PhaseProblem.GatesOf"/>. Sets of gates, layers and crossings are masks, hence the limits of 64.
/// </summary>
internal sealed class GadgetTimetable(PhaseProblem problem, Random random)
{
    public const int Limit = 64;

    // A swap takes about this part of the time of a node of branch and bound.
    private const int SwapsPerNode = 4;

    private readonly ulong[] busy = new ulong[problem.QubitCount];
    private readonly Shape?[] shapes = new Shape?[problem.Gadgets.Length];
    private readonly int[] time = new int[Limit];
    private readonly int[] cheapest = new int[Limit];
    private Shape shape = null!;
    private int depth;
    private int bound;
    private int floor;
    private long lastNode;

    /// <summary>The cost of gate j at time t, at j * Limit + t.</summary>
    public int[] Cost { get; } = new int[Limit * Limit];

    /// <summary>The crossings in which gate j at time t comes before its partner, at j * Limit + t.</summary>
    public ulong[] Precedes { get; } = new ulong[Limit * Limit];

    /// <summary>For each gate, the crossings that it completes or helps to.</summary>
    public ulong[] CrossingsOf { get; } = new ulong[Limit];

    /// <summary>For each crossing its gates, and its cost if an odd number of them come first.</summary>
    public (ulong Gates, int Cost)[] Crossings { get; } = new (ulong, int)[Limit];

    /// <summary>The times found by the last successful <see cref="Solve"/>.</summary>
    public int[] Best { get; } = new int[Limit];

    /// <summary>The work done so far.</summary>
    public long Nodes { get; private set; }

    /// <summary>
    /// Looks for times that cost at most <paramref name="most"/>, and returns the least cost found or null.
    /// </summary>
    /// <param name="gadget">The gadget.</param>
    /// <param name="layers">The layers available.</param>
    /// <param name="most">The highest cost of interest.</param>
    /// <param name="nodeLimit">Bounds the search.</param>
    /// <param name="present">The times of all the phase's gates.</param>
    public int? Solve(int gadget, int layers, int most, int nodeLimit, int[] present)
    {
        shape = shapes[gadget] ??= new Shape(problem, gadget);
        depth = layers;
        if (shape.IsUnordered)
        {
            return Shuffle(most, present);
        }

        floor = 0;
        for (int gate = 0; gate < shape.Gates.Length; gate++)
        {
            cheapest[gate] = int.MaxValue;
            foreach (int cost in Cost.AsSpan(gate * Limit, depth))
            {
                cheapest[gate] = Math.Min(cheapest[gate], cost);
            }

            floor += cheapest[gate];
        }

        // A tight bound prunes far more, so a perfect fit is sought first.
        foreach (int allowed in most > floor ? [floor, most] : (ReadOnlySpan<int>)[most])
        {
            (bound, lastNode) = (allowed + 1, Nodes + nodeLimit);
            Extend(0, 0, -1, floor, 0, 0);
            if (bound <= allowed)
            {
                return bound;
            }
        }

        return null;
    }

    /// <summary>
    /// A heavy check with no flags has too many orders to branch over, so its gates are swapped between layers for as
    /// long as that costs nothing.
    /// </summary>
    private int? Shuffle(int most, int[] present)
    {
        const int Idle = -1;
        Span<int> gateAt = stackalloc int[depth];
        gateAt.Fill(Idle);
        for (int gate = 0; gate < shape.Gates.Length; gate++)
        {
            gateAt[present[shape.Numbers[gate]] is >= 0 and int t ? t : gate] = gate;
        }

        (int Cost, ulong Odd) Of(int gate, int t) =>
            gate == Idle ? default : (Cost[(gate * Limit) + t], Precedes[(gate * Limit) + t]);
        (int clashes, ulong odd) = (0, 0);
        for (int t = 0; t < depth; t++)
        {
            (clashes, odd) = (clashes + Of(gateAt[t], t).Cost, odd ^ Of(gateAt[t], t).Odd);
        }

        int cost = clashes + Penalty(odd);
        for (int tries = 0; tries < 2 * depth * depth && cost > 0; tries++)
        {
            Nodes += (tries + 1) % SwapsPerNode == 0 ? 1 : 0;
            (int a, int b) = Math.DivRem(random.Next(depth * depth), depth);
            var (leftA, leftB, enteredA, enteredB) =
                (Of(gateAt[a], a), Of(gateAt[b], b), Of(gateAt[b], a), Of(gateAt[a], b));
            int nowClashes = clashes - leftA.Cost - leftB.Cost + enteredA.Cost + enteredB.Cost;
            ulong nowOdd = odd ^ leftA.Odd ^ leftB.Odd ^ enteredA.Odd ^ enteredB.Odd;
            if (nowClashes <= cost && nowClashes + Penalty(nowOdd) is int total && total <= cost)
            {
                (gateAt[a], gateAt[b], clashes, odd, cost) = (gateAt[b], gateAt[a], nowClashes, nowOdd, total);
            }
        }

        for (int gate = 0; gate < shape.Gates.Length; gate++)
        {
            Best[gate] = gateAt.IndexOf(gate);
        }

        return cost <= most ? cost : null;
    }

    private int Penalty(ulong odd)
    {
        int penalty = 0;
        for (; odd != 0; odd &= odd - 1)
        {
            penalty += Crossings[BitOperations.TrailingZeroCount(odd)].Cost;
        }

        return penalty;
    }

    /// <summary>
    /// Places the next move of an ancilla. <paramref name="cost"/> includes the least that the unplaced gates can add.
    /// </summary>
    private void Extend(int index, ulong made, int previous, int cost, ulong placed, ulong odd)
    {
        Ancilla ancilla = shape.Ancillas[index];
        int remaining = ancilla.Count - BitOperations.PopCount(made);
        if (remaining == 0)
        {
            if (index + 1 < shape.Ancillas.Length)
            {
                Extend(index + 1, 0, time[shape.Ancillas[index + 1].Open], cost, placed, odd);
            }
            else
            {
                bound = cost;
                time.CopyTo(Best, 0);
            }

            return;
        }

        Nodes++;
        int end = ancilla.Close < 0 ? depth : time[ancilla.Close];
        int turn = random.Next(ancilla.Count * 64);
        for (int step = 0; step < ancilla.Count; step++)
        {
            int move = (step + turn) % ancilla.Count;
            if (!ancilla.MayFollow(made, move))
            {
                continue;
            }

            int gate = ancilla.First + move;
            RoutedCnot what = shape.Gates[gate];
            int first = Math.Max(previous + 1, what.Reach), last = Math.Min(end - remaining, depth - 1 - what.Reach);
            if (what.Move.Kind == MoveKind.Open)
            {
                last = Math.Min(last, end - shape.Inner[gate] - 2);
            }
            else if (what.Move.Kind == MoveKind.Close)
            {
                first = Math.Max(first, time[shape.Opener[gate]] + shape.Inner[gate] + 1);
            }

            for (int i = 0, choices = last - first + 1; i < choices && bound > floor && Nodes < lastNode; i++)
            {
                int t = first + ((i + (turn >> 3)) % choices);
                int total = cost + Cost[(gate * Limit) + t] - cheapest[gate];
                ulong nowPlaced = placed | (1UL << gate), nowOdd = odd ^ Precedes[(gate * Limit) + t];
                for (ulong open = CrossingsOf[gate] & nowOdd; open != 0; open &= open - 1)
                {
                    (ulong gates, int penalty) = Crossings[BitOperations.TrailingZeroCount(open)];
                    total += (gates & ~nowPlaced) == 0 ? penalty : 0;
                }

                if (total < bound && IsFree(what, t))
                {
                    time[gate] = t;
                    ToggleBusy(what, t);
                    Extend(index, made | (1UL << move), t, total, nowPlaced, nowOdd);
                    ToggleBusy(what, t);
                }
            }
        }
    }

    private static ulong Window(int t, int reach) => ((2UL << (2 * reach)) - 1) << (t - reach);

    private bool IsFree(RoutedCnot gate, int t)
    {
        ulong clash = 0;
        foreach (Hold hold in gate.Holds)
        {
            clash |= busy[hold.Qubit] & Window(t, hold.Reach);
        }

        return clash == 0;
    }

    private void ToggleBusy(RoutedCnot gate, int t)
    {
        foreach (Hold hold in gate.Holds)
        {
            busy[hold.Qubit] ^= Window(t, hold.Reach);
        }
    }

    /// <summary>
    /// An ancilla's gates are First to First + Count - 1. Without prefixes, <paramref name="Needs"/> gives each move's
    /// predecessors.
    /// </summary>
    private sealed record Ancilla(
        int First, int Count, int Open, int Close, IReadOnlySet<ulong>? Prefixes, ulong[] Needs)
    {
        public bool MayFollow(ulong made, int move) =>
            ((made >> move) & 1) == 0 && (Prefixes?.Contains(made | (1UL << move)) ?? (Needs[move] & ~made) == 0);
    }

    private sealed class Shape
    {
        public Shape(PhaseProblem problem, int gadget)
        {
            ImmutableArray<int> gates = Numbers = problem.GatesOf[gadget];
            Gates = [.. gates.Select(gate => problem.Gates[gate])];
            (Inner, Opener) = (new int[gates.Length], new int[gates.Length]);
            List<Ancilla> ancillas = [];
            foreach (AncillaGates ancilla in problem.Trees[gadget])
            {
                MoveKind[] kinds = [.. ancilla.Gates.Select(gate => problem.Gates[gate].Move.Kind)];
                ulong[] needs = [.. kinds.Select(kind => (1UL << kinds.Count(other => other < kind)) - 1)];
                (int open, int close) = (gates.IndexOf(ancilla.Open), gates.IndexOf(ancilla.Close));
                ancillas.Add(
                    new Ancilla(ancillas.Sum(a => a.Count), kinds.Length, open, close, ancilla.Prefixes, needs));
                if (open >= 0)
                {
                    Inner[open] = Inner[close] = ancilla.LeastSpan;
                    Opener[close] = open;
                }
            }

            Ancillas = [.. ancillas];
            IsUnordered = Ancillas is [{ Prefixes: null, Count: > 5 }] && Gates.All(gate => gate.Reach == 0);
        }

        /// <summary>The gates' numbers in the phase.</summary>
        public ImmutableArray<int> Numbers { get; }

        /// <summary>Whether it is one ancilla with many contacts, which may come in any order.</summary>
        public bool IsUnordered { get; }

        public RoutedCnot[] Gates { get; }

        public Ancilla[] Ancillas { get; }

        /// <summary>For an open or a close, the fewest layers that its flag needs between the two.</summary>
        public int[] Inner { get; }

        /// <summary>For a close, its open.</summary>
        public int[] Opener { get; }
    }
}
