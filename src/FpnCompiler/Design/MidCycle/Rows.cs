using FpnCompiler.Codes;
using FpnCompiler.Geometry;

namespace FpnCompiler.Design.MidCycle;

/// <summary>
/// First trees for a patch on a grid, in the regular pattern of McEwen, Bacon and Gidney. Rows of squares take turns.
/// Each square is folded across its row by the two gates that it shares with its neighbours, and then along it. The
/// checks that defects keep from this pattern are fitted in afterwards.
/// </summary>
internal static class Rows
{
    private const int StepCount = 2;
    private const int PlacementsPerCheck = 10;

    /// <summary>Trees for a random direction of the rows and choice of layers; null if none are found.</summary>
    public static Contraction? Of(TreeCatalog catalog, Random random)
    {
        ImmutableArray<Check> checks = catalog.Patch.Code.Checks;
        IReadOnlyDictionary<int, Cell> cells = catalog.Patch.Cells!;
        Func<int, int> height = random.Next(2) == 0 ? qubit => cells[qubit].X : qubit => cells[qubit].Y;
        int across = random.Next(catalog.Layers - 1);
        int along = random.Next(across + 1, catalog.Layers);
        int firstStep = random.Next(StepCount);
        int stepOfXGauges = random.Next(StepCount);
        int RowOf(int check) => checks[check].Qubits.Min(height);
        int StepOf(int check) => catalog.Groups[check].Length > 1
            ? (stepOfXGauges + (int)checks[check].Basis) % StepCount
            : (RowOf(check) + firstStep) & 1;

        // In a row all the gates across point up, or all down.
        ContractionTree? Regular(int check, int direction) => catalog.Trees[check]
            .Where(tree => tree.Folds.All(fold => height(fold.Gate.Target) - height(fold.Gate.Control) is var rise
                && (rise, fold.Layer) is var step && (step == (0, along) || step == (direction, across))))
            .MinBy(tree => catalog.Cost(tree, _ => false));

        var trees = new Contraction(catalog, StepCount);
        foreach (IGrouping<int, int> row in Enumerable.Range(0, checks.Length).GroupBy(RowOf))
        {
            int[] directions = random.Next(2) == 0 ? [1, -1] : [-1, 1];
            int direction = directions.MaxBy(way => row.Count(check => Regular(check, way) is not null));
            foreach (int check in row)
            {
                if (Regular(check, direction) is { } tree && !trees.Clashes(StepOf(check), check, tree).Any())
                {
                    trees[StepOf(check), check] = tree;
                }
            }
        }

        IEnumerable<(int, int)> all = Enumerable.Range(0, checks.Length).Select(check => (StepOf(check), check));
        return trees.Complete(all, PlacementsPerCheck * checks.Length, random) ? trees : null;
    }
}
