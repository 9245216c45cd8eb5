using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Hyperbolic;

/// <summary>
/// The symmetry group of an {r,s} tiling, whose finite quotients are codes. For surface codes it is the rotation group
/// a^r = b^s = (ab)^2 = 1; for colour codes the reflection group a^2 = b^2 = c^2 = (ab)^r = (ac)^r = (bc)^(s/2) = 1.
/// </summary>
internal sealed class Tiling
{
    public const int MaxSides = 200;

    private readonly string letters;

    // The words whose orbits are checks (for a surface code: X checks, Z checks, then qubits), and their orders.
    private readonly (int[] Word, int Order)[] rotations;

    public Tiling(bool colour, int r, int s, Place place)
    {
        if (r is < 2 or > MaxSides || s is < 2 or > MaxSides || (colour && (s % 2 != 0 || s < 4)))
        {
            throw new InputException(
                place,
                $"r and s must be from 2 to {MaxSides}{(colour ? ", and s even and at least 4 for a colour code" : "")}");
        }

        (IsColour, R, S) = (colour, r, s);
        letters = colour ? "abc" : "abAB";
        Inverse = colour ? [0, 1, 2] : [2, 3, 0, 1];
        rotations = colour ? [([0, 1], r), ([0, 2], r), ([1, 2], s / 2)] : [([1], s), ([0], r), ([0, 1], 2)];
        Relators = [.. rotations.Select(rotation => Power(rotation.Word, rotation.Order))];
    }

    public bool IsColour { get; }

    public int R { get; }

    public int S { get; }

    public int[] Inverse { get; }

    /// <summary>The relators of the whole tiling. That reflections square to 1 is in <see cref="Inverse"/>.</summary>
    public int[][] Relators { get; }

    public string Generators => IsColour ? "a, b and c" : "a and b";

    public int ElementsPerQubit => IsColour ? 1 : 2;

    public static int[] Power(int[] word, int power) => [.. Enumerable.Repeat(word, power).SelectMany(copy => copy)];

    /// <summary>A letter's number, or -1.</summary>
    public int Letter(char c) => letters.IndexOf(IsColour ? char.ToLowerInvariant(c) : c);

    public string Spell(int[] word) => string.Concat(word.Select(letter => letters[letter]));

    /// <summary>The code of the quotient by further relators.</summary>
    public CodeDraft Quotient(IEnumerable<int[]> relators, Place place)
    {
        int[][] group = new CosetTable(Inverse, CodeLimits.Cosets).Enumerate([.. Relators, .. relators])
            ?? throw new InputException(
                place, $"the group is infinite, or too large: enumeration did not close within the limit of "
                + $"{CodeLimits.Cosets} cosets. Add a relator; `fpnc codes search` finds some that work");
        return Code(group, place) ?? throw new InputException(
            place,
            $"the relators collapse the {{{R},{S}}} tiling: in the group they leave, of order {group[0].Length}, checks lose qubits");
    }

    /// <summary>The code of a finite quotient; null if its checks fall short of the tiling's weights.</summary>
    public CodeDraft? Code(int[][] group, Place place)
    {
        int n = group[0].Length / ElementsPerQubit;
        List<Check> checks;
        if (IsColour)
        {
            checks = [.. rotations.SelectMany((rotation, colour) => Orbits(group, rotation.Word)
                .Select(orbit => new Check(Basis.X, SparseMatrix.Sum(orbit)) { Colour = colour }))];
            checks.AddRange([.. checks.Select(face => face with { Basis = Basis.Z })]);
        }
        else
        {
            int[] halfTurn = [.. group[0].Select(element => group[1][element])];
            List<List<int>> edges = Orbits([halfTurn], [0]);
            if (edges.Count != n)
            {
                return null;
            }

            int[] qubitOf = new int[group[0].Length];
            foreach ((int qubit, List<int> edge) in edges.Index())
            {
                edge.ForEach(element => qubitOf[element] = qubit);
            }

            checks = [.. Enum.GetValues<Basis>().SelectMany(basis => Orbits(group, rotations[(int)basis].Word)
                .Select(orbit => new Check(basis, SparseMatrix.Sum(orbit.Select(element => qubitOf[element])))))];
        }

        return checks.TrueForAll(check => check.Qubits.Length == Weight(check))
            ? CodeDraft.Of($"{(IsColour ? "hcc" : "hsc")}-{R}-{S}-{n}", n, checks, place)
            : null;
    }

    // The cosets of the subgroup that some letters generate.
    private static List<List<int>> Orbits(int[][] group, int[] generators)
    {
        List<List<int>> orbits = [];
        bool[] seen = new bool[group[0].Length];
        for (int start = 0; start < seen.Length; start++)
        {
            if (seen[start])
            {
                continue;
            }

            // One rotation, or two reflections in turn, walk once round the orbit.
            List<int> orbit = [];
            for (int element = start; !seen[element]; element = group[generators[orbit.Count % generators.Length]][element])
            {
                seen[element] = true;
                orbit.Add(element);
            }

            orbits.Add(orbit);
        }

        return orbits;
    }

    private int Weight(Check check) =>
        check.Colour is int colour ? 2 * rotations[colour].Order : rotations[(int)check.Basis].Order;
}
