namespace FpnCompiler.Algorithms.Symmetry;

/// <summary>
/// Finds the symmetries of a graph with coloured vertices, by individualisation and refinement (McKay, "Practical graph
/// isomorphism", 1981). Vertices are singled out one by one until all can be told apart, and any other choice that ends
/// in the same colours suggests a symmetry. Colours are hashes, so each is checked against the edges.
/// </summary>
internal sealed class Automorphisms
{
    private const long DefaultWork = 100_000_000;

    // Counting a vertex's colour takes about as long as visiting this many neighbours.
    private const int WorkPerVertex = 8;

    private readonly int[] colours;
    private readonly int[][] neighbours;
    private readonly long workPerRound;
    private readonly WorkBudget budget;

    // The colourings along the first sequence of choices. All but the last have a cell to choose from.
    private readonly List<ulong[]> firstPath = [];

    private Automorphisms(int[] colours, IEnumerable<(int A, int B)> edges, WorkBudget budget)
    {
        this.colours = colours;
        ILookup<int, int> ends = edges.SelectMany(e => new[] { e, (A: e.B, B: e.A) }).ToLookup(e => e.A, e => e.B);
        neighbours = [.. colours.Select((_, vertex) => ends[vertex].Order().ToArray())];
        workPerRound = neighbours.Sum(list => (long)list.Length + WorkPerVertex);
        this.budget = budget;
    }

    /// <summary>
    /// Permutations of the vertices that keep colours and edges. They generate all such, unless the work ran out.
    /// </summary>
    /// <param name="colours">Any number for each vertex.</param>
    /// <param name="edges">Undirected.</param>
    /// <param name="budget">Counts visits to a neighbour.</param>
    public static List<int[]> Generators(int[] colours, IEnumerable<(int A, int B)> edges, WorkBudget? budget = null) =>
        new Automorphisms(colours, edges, budget ?? new WorkBudget(DefaultWork)).Run();

    /// <summary>The vertices of the commonest colour, which tell most apart; none if no two share one.</summary>
    private static int[] Cell(ulong[] colouring)
    {
        (ulong colour, int count) = colouring.CountBy(c => c).DefaultIfEmpty().MaxBy(cell => (cell.Value, cell.Key));
        return count < 2 ? [] : [.. Enumerable.Range(0, colouring.Length).Where(vertex => colouring[vertex] == colour)];
    }

    private List<int[]> Run()
    {
        firstPath.Add(Refined(Array.ConvertAll(colours, colour => SplitMix.At((ulong)colour))));
        while (!budget.IsSpent && Cell(firstPath[^1]) is [int vertex, ..])
        {
            firstPath.Add(SingledOut(firstPath[^1], vertex));
        }

        // From the last choice back, so that the symmetries found so far fix all the earlier choices.
        List<int[]> generators = [];
        var orbits = new DisjointSets(colours.Length);
        for (int level = firstPath.Count - 2; level >= 0; level--)
        {
            int[] cell = Cell(firstPath[level]);

            // An orbit is tried at its least vertex only.
            foreach (int vertex in cell.Skip(1).Where(vertex => orbits.Find(vertex) == vertex && !budget.IsSpent))
            {
                if (Match(SingledOut(firstPath[level], vertex), level + 1) is { } symmetry)
                {
                    generators.Add(symmetry);
                    Permutations.JoinCycles(symmetry, orbits);
                }
            }
        }

        return generators;
    }

    /// <summary>A symmetry that takes the first path's colouring at a level to this one, or null.</summary>
    private int[]? Match(ulong[] colouring, int level)
    {
        static ulong Sum(ulong[] values) => values.Aggregate(0UL, (sum, value) => sum + value);
        if (budget.IsSpent || Sum(colouring) != Sum(firstPath[level]))
        {
            return null;
        }

        if (level + 1 < firstPath.Count)
        {
            return Cell(colouring).TakeWhile(_ => !budget.IsSpent)
                .Select(vertex => Match(SingledOut(colouring, vertex), level + 1))
                .FirstOrDefault(symmetry => symmetry is not null);
        }

        int[] image = new int[colours.Length];
        IEnumerable<int> ByColour(ulong[] of) => Enumerable.Range(0, of.Length).OrderBy(vertex => of[vertex]);
        foreach ((int from, int to) in ByColour(firstPath[level]).Zip(ByColour(colouring)))
        {
            image[from] = to;
        }

        bool IsKept(int vertex) => colours[vertex] == colours[image[vertex]]
            && neighbours[vertex].Select(other => image[other]).Order().SequenceEqual(neighbours[image[vertex]]);
        return Enumerable.Range(0, image.Length).All(IsKept) ? image : null;
    }

    private ulong[] SingledOut(ulong[] colouring, int vertex)
    {
        ulong[] changed = [.. colouring];
        changed[vertex] = SplitMix.At(changed[vertex]);
        return Refined(changed);
    }

    /// <summary>Mixes each vertex's colour with its neighbours', until that tells no more vertices apart.</summary>
    private ulong[] Refined(ulong[] colouring)
    {
        HashSet<ulong> distinct = [];
        int before;
        do
        {
            before = distinct.Count;
            distinct.Clear();
            ulong[] mixed = new ulong[colouring.Length];
            for (int vertex = 0; vertex < mixed.Length; vertex++)
            {
                ulong around = 0;
                foreach (int other in neighbours[vertex])
                {
                    around += colouring[other];
                }

                mixed[vertex] = SplitMix.At(colouring[vertex] ^ SplitMix.At(around));
                distinct.Add(mixed[vertex]);
            }

            colouring = mixed;
        }
        while (budget.Spend(workPerRound) && distinct.Count > before);
        return colouring;
    }
}
