using System.Diagnostics;
using FpnCompiler.Codes.Hyperbolic;
using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>A code that <see cref="HyperbolicSearch"/> found.</summary>
/// <param name="Code">The code.</param>
/// <param name="Spec">A YAML spec of it on one line, with its distances in a comment.</param>
internal sealed record FoundCode(CssCode Code, string Spec);

/// <summary>
/// Looks for closed surfaces with an {r,s} tiling, by trying short words and their powers as relators, alone and in
/// pairs. The order is fixed, so a longer search extends a shorter one. It is not exhaustive.
/// </summary>
/// <param name="R">A surface code's Z checks have weight R; a colour code has faces of 2R qubits in two colours.</param>
/// <param name="S">A surface code's X checks have weight S, and so has a colour code's third colour.</param>
internal sealed record HyperbolicSearch(int R, int S)
{
    private const int MaxPower = 8;
    private const int MaxLetters = 40;

    // A relator that leaves the group too large is tried again with each of the first few of its kind.
    private const int Partners = 12;

    /// <summary>Whether to look for colour codes instead of surface codes.</summary>
    public bool Colour { get; init; }

    /// <summary>The most data qubits of a code.</summary>
    public int MaxQubits { get; init; } = 1000;

    /// <summary>The longest word tried, before it is raised to a power.</summary>
    public int MaxWordLength { get; init; } = 24;

    /// <summary>When to stop; null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The codes as they are found, one for each n, k and pair of distances.</summary>
    /// <exception cref="InputException">The tiling is not hyperbolic, or a limit is out of range.</exception>
    public IEnumerable<FoundCode> Run()
    {
        var place = new Place(FormattableString.Invariant($"{{{R},{S}}}"));
        var tiling = new Tiling(Colour, R, S, place);
        if (2 * (R + S) >= R * S)
        {
            throw new InputException(place, "this tiling is not hyperbolic: 1/r + 1/s must be below 1/2");
        }

        CodeLimits.RequireQubits(MaxQubits, place);
        return Codes(tiling, place);
    }

    private IEnumerable<FoundCode> Codes(Tiling tiling, Place place)
    {
        HashSet<ImmutableArray<int>> tables = new(SupportComparer.Instance);
        HashSet<string> parameters = [];
        foreach ((int[][] group, Candidate[] relators) in Quotients(tiling))
        {
            bool isNew = tables.Add([.. group.SelectMany(permutation => permutation)]);
            if (!isNew || tiling.Code(group, place)?.Build() is not { } code)
            {
                continue;
            }

            (CodeDistance x, CodeDistance z) = (CodeDistance.Of(code, Basis.X), CodeDistance.Of(code, Basis.Z));
            if (parameters.Add($"{code.N} {code.K} {x.Upper} {z.Upper}"))
            {
                string words = string.Join(", ", relators.Select(relator => relator.Spell(tiling)));
                string distance = x.IsExact && z.IsExact ? $", distance: {Math.Min(x.Upper, z.Upper)}" : "";
                yield return new FoundCode(
                    code, $"{{family: hyperbolic-{(Colour ? "color" : "surface")}, r: {R}, s: {S}, "
                    + $"n: {code.N}, k: {code.K}{distance}, relators: [{words}]}}  # dX {x}, dZ {z}");
            }
        }
    }

    private IEnumerable<(int[][] Group, Candidate[] Relators)> Quotients(Tiling tiling)
    {
        long started = Stopwatch.GetTimestamp();
        int maxOrder = MaxQubits * tiling.ElementsPerQubit;

        // Enumeration defines several times the cosets that it ends with.
        var table = new CosetTable(tiling.Inverse, Math.Min(CodeLimits.Cosets, 5000 + (12 * maxOrder)));
        List<Candidate> tooWeak = [];
        Queue<Candidate[]> trials = [];
        foreach (Candidate candidate in Candidates(new ClosedWalks(tiling)))
        {
            for (trials.Enqueue([candidate]); trials.TryDequeue(out Candidate[]? relators);)
            {
                if (Stopwatch.GetElapsedTime(started) >= TimeLimit)
                {
                    yield break;
                }

                int[][]? group =
                    table.Enumerate(
                        [.. tiling.Relators, .. relators.Select(relator => Tiling.Power(relator.Word, relator.Power))]);
                if (group is not null && group[0].Length <= maxOrder)
                {
                    yield return (group, relators);
                }
                else if (relators.Length == 1 && candidate.Word.Length <= MaxWordLength / 3)
                {
                    tooWeak.Take(Partners).ToList().ForEach(partner => trials.Enqueue([partner, candidate]));
                    tooWeak.Add(candidate);
                }
            }
        }
    }

    private IEnumerable<Candidate> Candidates(ClosedWalks walks) =>
        from length in Enumerable.Range(2, Math.Clamp(MaxWordLength, 1, MaxLetters) - 1)
        from word in walks.OfLength(length)
        from power in Enumerable.Range(1, Math.Min(MaxPower, MaxLetters / length))
        select new Candidate(word, power);

    private sealed record Candidate(int[] Word, int Power)
    {
        public string Spell(Tiling tiling) => Power == 1 ? tiling.Spell(Word) : $"({tiling.Spell(Word)})^{Power}";
    }
}
