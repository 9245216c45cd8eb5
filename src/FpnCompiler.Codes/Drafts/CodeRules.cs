using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Drafts;

/// <summary>
/// The conditions on a code's checks as a whole. Each failure is reported at the place of a check involved.
/// </summary>
internal sealed class CodeRules
{
    private readonly int n;
    private readonly PlacedCheck[] all;
    private readonly PlacedCheck[][] byBasis;
    private readonly SparseMatrix[] matrices;

    public CodeRules(int n, PlacedCheck[] checks)
    {
        (this.n, all) = (n, checks);
        byBasis =
            [.. Enum.GetValues<Basis>().Select(basis => Array.FindAll(checks, check => check.Check.Basis == basis))];
        matrices = [.. byBasis.Select(some => new SparseMatrix(n, some.Select(check => check.Check.Qubits)))];
        long overlaps = 0;
        for (int qubit = 0; qubit < n; qubit++)
        {
            (int x, int z) = (matrices[0].Transposed[qubit].Length, matrices[1].Transposed[qubit].Length);
            overlaps += (long)x * z;
            if (x + z > CodeLimits.ChecksOnQubit || overlaps > CodeLimits.Overlaps)
            {
                Place last = Array.FindLast(all, check => check.Check.Qubits.Contains(qubit)).Place;
                throw new InputException(last, x + z > CodeLimits.ChecksOnQubit
                    ? $"qubit {qubit} is in {x + z} checks, above the limit of {CodeLimits.ChecksOnQubit}"
                    : $"X and Z checks meet on qubits more often than the limit of {CodeLimits.Overlaps} times");
            }
        }
    }

    /// <summary>
    /// Why an operator does not commute with every check; null if it does, or if both are gauge operators.
    /// </summary>
    public string? Anticommutation(PlacedCheck placed)
    {
        (Check check, Place at) = placed;
        foreach (int row in matrices[(int)check.Basis.Dual()].Times(check.Qubits.AsSpan()))
        {
            PlacedCheck other = byBasis[(int)check.Basis.Dual()][row];
            if (!placed.IsGauge || !other.IsGauge)
            {
                string shared = string.Join(", ", check.Qubits.Intersect(other.Check.Qubits));
                return $"{check.Name} anticommutes with {Describe(other, at)}: "
                    + $"they share an odd number of qubits ({shared})";
            }
        }

        return null;
    }

    /// <summary>Steps and colours describe checks that commute.</summary>
    public void RequireNoStepsOrColours()
    {
        foreach ((Check check, Place at) in all)
        {
            if (!check.Steps.IsEmpty || check.Colour is not null)
            {
                throw new InputException(
                    at, $"{check.Name} has steps or a colour, and the checks of a subsystem code take neither");
            }
        }
    }

    /// <summary>
    /// No qubit or ancilla acts twice in a layer, and an even number of the qubits an X and a Z check share see X
    /// first.
    /// </summary>
    public void RequireValidSteps()
    {
        if (!GivenForAll(check => !check.Steps.IsEmpty, "steps"))
        {
            return;
        }

        Dictionary<(int Qubit, int Step), PlacedCheck> busy = [];
        foreach ((Check check, Place at) in all)
        {
            if (check.Steps.Distinct().Count() < check.Steps.Length || check.Steps.Min() < 0)
            {
                throw new InputException(at, $"the steps of {check.Name} must differ from each other and count from 0");
            }

            foreach ((int qubit, int step) in check.Qubits.Zip(check.Steps))
            {
                if (!busy.TryAdd((qubit, step), new PlacedCheck(check, at)))
                {
                    throw new InputException(
                        at,
                        $"{check.Name} and {Describe(busy[(qubit, step)], at)} both use qubit {qubit} in step {step}");
                }
            }
        }

        Array.ForEach(byBasis[(int)Basis.Z], RequireEvenCrossings);
    }

    /// <summary>Checks of one basis and one colour share no qubit, and the two checks of a face agree.</summary>
    public void RequireValidColours()
    {
        if (!GivenForAll(check => check.Colour is not null, "colour"))
        {
            return;
        }

        Dictionary<ImmutableArray<int>, PlacedCheck> faces = new(SupportComparer.Instance);
        int[] owner = new int[6 * n];
        for (int i = 0; i < all.Length; i++)
        {
            (Check check, Place at) = all[i];
            int colour = check.Colour is >= 0 and <= 2
                ? check.Colour.Value
                : throw new InputException(at, "a colour is 0, 1 or 2");
            if (!faces.TryAdd(check.Qubits, all[i]) && faces[check.Qubits].Check.Colour != colour)
            {
                throw new InputException(
                    at, $"{check.Name} and {Describe(faces[check.Qubits], at)} are one face, but differ in colour");
            }

            foreach (int qubit in check.Qubits)
            {
                ref int slot = ref owner[(6 * qubit) + (3 * (int)check.Basis) + colour];
                slot = slot == 0
                    ? i + 1
                    : throw new InputException(
                        at, $"{check.Name} and {Describe(all[slot - 1], at)} have one colour and share qubit {qubit}");
            }
        }
    }

    private static string Describe(PlacedCheck other, Place from) =>
        other.Place.Source != from.Source ? $"{other.Check.Name} ({other.Place})"
        : other.Place.Line != from.Line ? $"{other.Check.Name} (line {other.Place.Line})"
        : other.Check.Name;

    private void RequireEvenCrossings(PlacedCheck z)
    {
        List<int> earlier = [];
        foreach ((int qubit, int step) in z.Check.Qubits.Zip(z.Check.Steps))
        {
            foreach (int row in matrices[(int)Basis.X].Transposed[qubit])
            {
                Check x = byBasis[(int)Basis.X][row].Check;
                if (x.Steps[x.Qubits.BinarySearch(qubit)] < step)
                {
                    earlier.Add(row);
                }
            }
        }

        if (SparseMatrix.Sum(earlier) is [int odd, ..])
        {
            throw new InputException(z.Place, $"the steps entangle the ancillas of {z.Check.Name} and "
                + $"{Describe(byBasis[(int)Basis.X][odd], z.Place)}: an odd number of their shared qubits see the X check first");
        }
    }

    private bool GivenForAll(Func<Check, bool> has, string what)
    {
        int lacking = Array.FindIndex(all, check => !has(check.Check));
        return lacking >= 0 && all.Any(check => has(check.Check))
            ? throw new InputException(
                all[lacking].Place, $"{all[lacking].Check.Name} has no {what}; give {what} for every check or for none")
            : lacking < 0;
    }
}
