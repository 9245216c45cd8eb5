using FpnCompiler.Algorithms.Symmetry;
using FpnCompiler.Codes;
using FpnCompiler.Design.Lean;
using FpnCompiler.Design.Passes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Fused;

/// <summary>
/// Chooses the flags that X and Z checks share, in whole orbits under the code's symmetries, so that no data qubit
/// needs a proxy. Fused, one fault on a root raises two shared flags, and so hides a hook error on each: three faults
/// flip four data qubits. No gate order prevents that, so the pairs must keep those four out of every lightest logical.
/// </summary>
internal sealed class SymmetricPairs(CssCode code, DesignContext context)
{
    // A shared flag is coupled to two roots and two data qubits.
    private const int FlagDegree = 4;
    private const int MostChoices = 64;
    private const int MostSteps = 2000;

    // Counted as in DistanceOptions.Work.
    private const long WorkPerEffort = 200_000_000;

    private readonly ImmutableArray<Face> faces = Face.Merged(code);
    private readonly int maxDegree = context.Target.MaxDegree;
    private int steps;

    public ImmutableArray<Face> Faces => faces;

    /// <summary>A group that fixes no face, as permutations of the qubits and then the faces.</summary>
    private List<int[]> Symmetries => field ??= FindSymmetries();

    /// <summary>The choices, best first; none if the data qubits need no pairs, or the code has no symmetry.</summary>
    public IEnumerable<ImmutableArray<SharedPair>> Choices()
    {
        if (code.IsSubsystem || maxDegree < FlagDegree || Overfull([]) is null)
        {
            return [];
        }

        ImmutableArray<SharedPair>[] choices = [.. Completions([], Orbits()).Take(MostChoices)];
        HashSet<int>[] logicals = choices.Length < 2 ? [] : [.. Enum.GetValues<Basis>().SelectMany(Lightest)];
        return choices.OrderBy(pairs => Cost(pairs, logicals));
    }

    /// <summary>Each check's qubits in a random order, which the symmetries keep.</summary>
    public Dictionary<int, int[]> ShuffledChecks(Random random)
    {
        Dictionary<int, int[]> orders = [];
        foreach ((int index, Face face) in faces.Index().Where(face => !orders.ContainsKey(face.Item.Checks[0])))
        {
            int[] qubits = [.. face.Qubits];
            random.Shuffle(qubits);
            foreach (int[] symmetry in Symmetries)
            {
                foreach (int check in faces[symmetry[code.N + index] - code.N].Checks)
                {
                    orders[check] = Array.ConvertAll(qubits, qubit => symmetry[qubit]);
                }
            }
        }

        return orders;
    }

    private List<int[]> FindSymmetries()
    {
        int Colour(Face face) => face.Checks.Sum(check => 1 << (int)code.Checks[check].Basis);
        int[] colours = [.. new int[code.N], .. faces.Select(Colour)];
        IEnumerable<(int, int)> edges = faces.SelectMany((face, i) => face.Qubits.Select(qubit => (qubit, code.N + i)));
        return Permutations.FreeSubgroup(
            Automorphisms.Generators(colours, edges), colours.Length, [.. Enumerable.Range(code.N, faces.Length)]);
    }

    /// <summary>The orbits of the pairs that an X and a Z check have in common.</summary>
    private ImmutableArray<SharedPair>[] Orbits()
    {
        SharedPair Image(SharedPair pair, int[] symmetry)
        {
            (int a, int b) = (symmetry[pair.A], symmetry[pair.B]);
            (int first, int second) = (symmetry[code.N + pair.First] - code.N, symmetry[code.N + pair.Second] - code.N);
            return new SharedPair(Math.Min(a, b), Math.Max(a, b), Math.Min(first, second), Math.Max(first, second));
        }

        HashSet<SharedPair> seen = [];
        return
        [
            .. from pair in PairPacking.Candidates(faces, (a, b) => LeanLayout.MayShare(code, a, b))
               where Symmetries.Count > 1 && !seen.Contains(pair)
               select Symmetries.Select(symmetry => Image(pair, symmetry)).Where(seen.Add).ToImmutableArray(),
        ];
    }

    /// <summary>The ways to add orbits until each data qubit is within the degree limit.</summary>
    private IEnumerable<ImmutableArray<SharedPair>> Completions(
        ImmutableArray<SharedPair> chosen, ImmutableArray<SharedPair>[] open)
    {
        if (Overfull(chosen) is not int qubit)
        {
            yield return chosen;
            yield break;
        }

        foreach (ImmutableArray<SharedPair> orbit in open.Where(pairs => pairs.Any(p => p.A == qubit || p.B == qubit)))
        {
            // Every choice with this orbit comes from this branch, so the later ones go without it.
            open = [.. open.Where(other => other != orbit)];
            ImmutableArray<SharedPair> more = chosen.AddRange(orbit);
            steps++;
            if (steps > MostSteps)
            {
                yield break;
            }

            foreach (ImmutableArray<SharedPair> pairs in AreDisjoint(more) ? Completions(more, open) : [])
            {
                yield return pairs;
            }
        }
    }

    /// <summary>A data qubit with too many couplers, if there is one. Each of its pairs saves it one.</summary>
    private int? Overfull(ImmutableArray<SharedPair> pairs)
    {
        var saved = pairs.SelectMany(pair => new[] { pair.A, pair.B }).CountBy(qubit => qubit).ToDictionary();
        return faces.SelectMany(face => face.Qubits).CountBy(qubit => qubit)
            .Where(degree => degree.Value - saved.GetValueOrDefault(degree.Key) > maxDegree)
            .Min(degree => (int?)degree.Key);
    }

    private static bool AreDisjoint(ImmutableArray<SharedPair> pairs) => pairs
        .SelectMany(p => new[] { (p.First, p.A), (p.First, p.B), (p.Second, p.A), (p.Second, p.B) })
        .CountBy(slot => slot).All(slot => slot.Value == 1);

    /// <summary>The lightest logical operators. The choices are symmetric, so one of each orbit will do.</summary>
    private IEnumerable<HashSet<int>> Lightest(Basis basis) => new HookModel(code, basis)
        .LighterThan(CodeDistance.Of(code, basis).Upper + 1, context.Effort * WorkPerEffort).Found
        .Select(logical => logical.DataErrors.ToHashSet());

    /// <summary>
    /// In order of importance: how often a logical holds two pairs of one face, which loses distance; the ancillas; and
    /// how often a logical holds a pair, which gives that error a second way to happen.
    /// </summary>
    private (int Shortcuts, int Ancillas, int Hooks) Cost(ImmutableArray<SharedPair> pairs, HashSet<int>[] logicals)
    {
        ILookup<int, SharedPair> pairsFrom = pairs.ToLookup(pair => pair.A);
        SharedPair[][] held = Array.ConvertAll(logicals, logical =>
            logical.SelectMany(qubit => pairsFrom[qubit]).Where(pair => logical.Contains(pair.B)).ToArray());
        int shortcuts = held.Sum(inside => SharedPair.FlagsByFace([.. inside], 0).Count(flags => flags.Count() > 1));
        ILookup<int, PairFlag> flagsOf = SharedPair.FlagsByFace(pairs, 0);
        TemplateLibrary library = TemplateLibrary.For(maxDegree);
        int own = faces.Index().Sum(face => library.Least(face.Item.Qubits.Length, flagsOf[face.Index].Count()).Own);
        return (shortcuts, pairs.Length + own, held.Sum(inside => inside.Length));
    }
}
