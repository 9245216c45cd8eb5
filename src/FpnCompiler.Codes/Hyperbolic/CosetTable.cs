using FpnCompiler.Algorithms;

namespace FpnCompiler.Codes.Hyperbolic;

/// <summary>
/// Todd-Coxeter enumeration over the trivial subgroup, relator by relator (the HLT strategy). A letter is a column of
/// the table, and <paramref name="inverse"/> gives each letter's inverse. One table serves many enumerations.
/// </summary>
internal sealed class CosetTable(int[] inverse, int maxCosets)
{
    private const int Undefined = 0;

    // Long relators could otherwise be traced for hours within the coset limit.
    private const long LettersTracedPerCoset = 100;

    private readonly int width = inverse.Length;
    private readonly Queue<int> dying = new();

    // Cosets count from 1. Of those found to be equal, the least stays live.
    private readonly DisjointSets equal = new(1024);
    private int[] table = new int[1024 * inverse.Length];
    private int count;

    /// <summary>
    /// The group as one permutation a letter (multiplication on the right), with elements numbered breadth first from
    /// the identity, so that equal quotients get equal tables. Null if the enumeration does not close within the
    /// limits.
    /// </summary>
    public int[][]? Enumerate(IReadOnlyList<int[]> relators)
    {
        count = 0;
        NewCoset();
        long lettersLeft = LettersTracedPerCoset * maxCosets;
        for (int coset = 1; coset <= count; coset++)
        {
            for (int i = 0; i < relators.Count && IsLive(coset); i++)
            {
                lettersLeft -= relators[i].Length;
                if (lettersLeft < 0 || count > maxCosets)
                {
                    return null;
                }

                ScanAndFill(coset, relators[i]);
            }

            for (int letter = 0; letter < width && IsLive(coset); letter++)
            {
                if (Next(coset, letter) == Undefined)
                {
                    Link(coset, letter, NewCoset());
                }
            }
        }

        return Renumbered();
    }

    private ref int Next(int coset, int letter) => ref table[(coset * width) + letter];

    private void Link(int from, int letter, int to)
    {
        Next(from, letter) = to;
        Next(to, inverse[letter]) = from;
    }

    private int NewCoset()
    {
        count++;
        if (count * width == table.Length)
        {
            Array.Resize(ref table, 2 * count * width);
            equal.Grow(2 * count);
        }

        table.AsSpan(count * width, width).Clear();
        equal.Reset(count);
        return count;
    }

    // Traces the relator from both ends, defining cosets until the two traces meet.
    private void ScanAndFill(int coset, int[] word)
    {
        (int front, int back, int first, int last) = (coset, coset, 0, word.Length - 1);
        while (true)
        {
            while (first <= last && Next(front, word[first]) != Undefined)
            {
                front = Next(front, word[first++]);
            }

            while (first <= last && Next(back, inverse[word[last]]) != Undefined)
            {
                back = Next(back, inverse[word[last--]]);
            }

            if (first > last)
            {
                Coincide(front, back);
                return;
            }

            if (first == last)
            {
                Link(front, word[first], back);
                return;
            }

            Link(front, word[first], NewCoset());
        }
    }

    private void Coincide(int a, int b)
    {
        Merge(a, b);
        while (dying.TryDequeue(out int dead))
        {
            for (int letter = 0; letter < width; letter++)
            {
                int target = Next(dead, letter);
                if (target == Undefined)
                {
                    continue;
                }

                Next(target, inverse[letter]) = Undefined;
                (int from, int to) = (equal.Find(dead), equal.Find(target));
                if (Next(from, letter) != Undefined)
                {
                    Merge(to, Next(from, letter));
                }
                else if (Next(to, inverse[letter]) != Undefined)
                {
                    Merge(from, Next(to, inverse[letter]));
                }
                else
                {
                    Link(from, letter, to);
                }
            }
        }
    }

    private void Merge(int a, int b)
    {
        (a, b) = (equal.Find(a), equal.Find(b));
        if (a != b)
        {
            equal.Join(a, b);
            dying.Enqueue(Math.Max(a, b));
        }
    }

    private bool IsLive(int coset) => equal.Find(coset) == coset;

    private int[][] Renumbered()
    {
        int[] number = new int[count + 1];
        List<int> order = [1];
        number[1] = 1;
        for (int i = 0; i < order.Count; i++)
        {
            foreach (int next in table.AsSpan(order[i] * width, width))
            {
                if (number[next] == 0)
                {
                    order.Add(next);
                    number[next] = order.Count;
                }
            }
        }

        return [.. Enumerable.Range(0, width).Select(letter => order.Select(coset => number[Next(coset, letter)] - 1).ToArray())];
    }
}
