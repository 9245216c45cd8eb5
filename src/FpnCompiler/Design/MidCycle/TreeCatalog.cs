using FpnCompiler.Algorithms;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.MidCycle;

/// <summary>The trees that each check of a patch may take, and what a choice among them must respect.</summary>
internal sealed class TreeCatalog
{
    // A check of weight 4 has fewer. Of a heavier one's trees these are only a part.
    private const int MostTrees = 1000;

    private readonly PartCosts costs;

    public TreeCatalog(Patch patch, PartCosts costs, int layers)
    {
        (Patch, this.costs, Layers) = (patch, costs, layers);
        ImmutableArray<Check> checks = patch.Code.Checks;
        IEnumerable<ContractionTree> TreesOf(Check check, int index) =>
            ContractionTree.All(patch, check.Basis, [.. check.Qubits], layers).Concat(
                patch.Spares.TryGetValue(index, out int spare)
                    ? ContractionTree.All(patch, check.Basis, [.. check.Qubits, spare], layers)
                    : []);
        Trees = [.. checks.Select((check, index) => TreesOf(check, index).Take(MostTrees).ToArray())];

        ILookup<int, int> checksAt = Supports.ByQubit(checks.Select(check => check.Qubits));
        Neighbours = [.. checks.Select((check, i) => check.Qubits.SelectMany(q => checksAt[q]).Except([i]).ToArray())];

        var groups = new DisjointSets(checks.Length);
        foreach (Stabilizer stabilizer in patch.Code.Stabilizers)
        {
            foreach (int check in stabilizer.Checks)
            {
                groups.Join(check, stabilizer.Checks[0]);
            }
        }

        ILookup<int, int> members = Enumerable.Range(0, checks.Length).ToLookup(groups.Find);
        Groups = [.. Enumerable.Range(0, checks.Length).Select(check => members[groups.Find(check)].ToArray())];
    }

    public Patch Patch { get; }

    public int Layers { get; }

    public int CheckCount => Trees.Length;

    public ContractionTree[][] Trees { get; }

    /// <summary>
    /// For each check, the others that share a qubit with it. Only their trees can clash with its own.
    /// </summary>
    public int[][] Neighbours { get; }

    /// <summary>
    /// For each check, those that must be measured in the same steps, itself included: the gauge operators of its
    /// stabilizers.
    /// </summary>
    public int[][] Groups { get; }

    public bool UsesSpare(int check, ContractionTree tree) =>
        tree.Folds.Length == Patch.Code.Checks[check].Qubits.Length;

    /// <summary>The expected faults of a tree's reading, and of those of its gates that no other tree shares.</summary>
    public int Cost(ContractionTree tree, Func<Fold, bool> isShared)
    {
        int cost = costs.Reading(tree.Root) / 4;
        foreach (Fold fold in tree.Folds.Where(fold => !isShared(fold)))
        {
            // A gate is run and undone. A relay takes three for two couplers, but the last bridge measures its pair.
            Connection connection = Patch.Between(fold.Gate.Control, fold.Gate.Target)!;
            int uses = connection.Path.Length == 2 ? 2 : fold == tree.Folds[^1] ? 1 : 3;
            cost += uses * costs.Couplers(connection);
        }

        return cost;
    }
}
