using System.Runtime.CompilerServices;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Turns a coarse logical into a fine one of the same weight, by choosing one preimage of each column so that no
/// detector fires.
/// </summary>
internal sealed class Lifting
{
    private const int MaxNodes = 5_000;

    private readonly FaultMatrix fine;
    private readonly WorkBudget budget;
    private readonly int[][] choices;
    private readonly int[] chosen;
    private readonly Dictionary<int, List<(int Slot, int Column)>> touching = [];
    private int nodes;

    public Lifting(Projection projection, int[] logical, WorkBudget budget)
    {
        fine = projection.Fine;
        this.budget = budget;

        // Few detectors, close together, mean a fault of one basis within one round: the likeliest to fit.
        choices = Array.ConvertAll(logical, column => projection.Preimages(column)
            .OrderBy(c => fine.Detectors(c).Length)
            .ThenBy(c => fine.Detectors(c) is [int first, .., int last] ? last - first : 0)
            .ThenBy(c => c)
            .ToArray());
        chosen = Array.ConvertAll(logical, _ => -1);
        budget.Spend(50L * choices.Sum(columns => columns.Length));
    }

    /// <summary>
    /// The fine logical, or null if none was found. It takes a bounded number of steps, even when the budget is spent.
    /// </summary>
    public int[]? Run()
    {
        int[] simplest = Array.ConvertAll(choices, columns => columns[0]);
        if (fine.IsLogical(simplest))
        {
            return simplest;
        }

        for (int slot = 0; slot < choices.Length; slot++)
        {
            foreach (int column in choices[slot])
            {
                foreach (int detector in fine.Detectors(column))
                {
                    touching.TryAdd(detector, []);
                    touching[detector].Add((slot, column));
                }
            }
        }

        return Extend([]) ? chosen : null;
    }

    private bool Extend(int[] fired)
    {
        int open = Array.IndexOf(chosen, -1);
        if (open < 0)
        {
            return fired.Length == 0;
        }

        nodes++;
        if (nodes > MaxNodes + chosen.Length || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return false;
        }

        budget.Spend(100 * (fired.Length + 1));
        IEnumerable<(int Slot, int Column)> candidates = fired.Length == 0
            ? choices[open].Select(column => (open, column))
            : fired.Select(detector => touching[detector].FindAll(c => chosen[c.Slot] < 0)).MinBy(list => list.Count)!;
        foreach ((int slot, int column) in candidates)
        {
            chosen[slot] = column;
            if (Extend(FaultMatrix.Xor(fired, fine.Detectors(column))))
            {
                return true;
            }

            chosen[slot] = -1;
        }

        return false;
    }
}
