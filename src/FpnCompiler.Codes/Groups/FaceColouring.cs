using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Codes.Groups;

/// <summary>
/// Recognises a colour code from its checks: X and Z checks sit on the same faces, a qubit is in at most three, and
/// three colours keep neighbouring faces apart. Either basis may lack redundant faces.
/// </summary>
internal sealed class FaceColouring(SparseMatrix faces)
{
    private const int Uncoloured = -1;

    private readonly int[] colours = [.. Enumerable.Repeat(Uncoloured, faces.RowCount)];

    // The faces in the order they were coloured, for taking a guess back.
    private readonly List<int> trail = [];

    /// <summary>The checks with colours, if they are a colour code and have none yet; else as they are.</summary>
    public static ImmutableArray<Check> Apply(int n, ImmutableArray<Check> checks)
    {
        ImmutableArray<int>[] supports = [.. checks.Select(check => check.Qubits).Distinct(SupportComparer.Instance)];
        if (checks[0].Colour is not null || supports.Length == checks.Length)
        {
            return checks;
        }

        var faces = new SparseMatrix(n, supports);
        var numbers = supports.Index().ToDictionary(face => face.Item, face => face.Index, SupportComparer.Instance);
        var colouring = new FaceColouring(faces);
        return faces.Transposed.MaxRowWeight == 3 && faces.Rows.All(face => faces.Times(face.AsSpan()).IsEmpty)
            && colouring.Search()
            ? [.. checks.Select(check => check with { Colour = colouring.colours[numbers[check.Qubits]] })]
            : checks;
    }

    // On a lattice two guesses force the rest. Other graphs may need backtracking, which is given up after a fixed
    // number of steps.
    private bool Search()
    {
        int[] order = BreadthFirstOrder();
        Stack<(int Position, int Colour, int TrailLength)> guesses = [];
        long steps = 100_000 + (20L * order.Length);
        for (int position = 0, colour = 0; position < order.Length;)
        {
            int before = trail.Count;
            if (colours[order[position]] != Uncoloured)
            {
                position++;
                continue;
            }

            if (colour == 3)
            {
                if (!guesses.TryPop(out (int Position, int Colour, int TrailLength) guess))
                {
                    return false;
                }

                (position, colour, before) = guess;
            }
            else if ((TakenColours(order[position]) >> colour & 1) == 0 && Spread(order[position], colour))
            {
                guesses.Push((position, colour, before));
                colour = 0;
                continue;
            }

            steps -= 1 + trail.Count - before;
            if (steps < 0)
            {
                return false;
            }

            trail[before..].ForEach(face => colours[face] = Uncoloured);
            trail.RemoveRange(before, trail.Count - before);
            colour++;
        }

        return true;
    }

    // Colours a face, and then each face that is left one choice. False if some face is left none.
    private bool Spread(int start, int colour)
    {
        colours[start] = colour;
        trail.Add(start);
        for (int i = trail.Count - 1; i < trail.Count; i++)
        {
            foreach (int face in Neighbours(trail[i]).Where(face => colours[face] == Uncoloured))
            {
                int free = ~TakenColours(face) & 7;
                if (free == 0)
                {
                    return false;
                }

                if (int.IsPow2(free))
                {
                    colours[face] = int.Log2(free);
                    trail.Add(face);
                }
            }
        }

        return true;
    }

    private int TakenColours(int face) =>
        Neighbours(face)
            .Aggregate(0, (taken, other) => colours[other] == Uncoloured ? taken : taken | (1 << colours[other]));

    private IEnumerable<int> Neighbours(int face) =>
        faces[face].ToArray().SelectMany(qubit => faces.Transposed[qubit].ToArray()).Where(other => other != face);

    private int[] BreadthFirstOrder()
    {
        List<int> order = [];
        HashSet<int> seen = [];
        for (int start = 0, next = 0; start < faces.RowCount; start++)
        {
            order.AddRange(seen.Add(start) ? [start] : []);
            while (next < order.Count)
            {
                order.AddRange(Neighbours(order[next++]).Where(seen.Add));
            }
        }

        return [.. order];
    }
}
