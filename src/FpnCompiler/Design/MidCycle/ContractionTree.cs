using FpnCompiler.Codes;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.MidCycle;

/// <summary>A CNOT of a tree, which takes one qubit out of its check's support.</summary>
internal readonly record struct Fold(int Layer, Cnot Gate);

/// <summary>One way to fold a check onto a root.</summary>
/// <param name="basis">The check's basis.</param>
/// <param name="root">The qubit that is left.</param>
/// <param name="folds">In time order; each other qubit of the check is taken out by one.</param>
internal sealed class ContractionTree(Basis basis, int root, Fold[] folds)
{
    // Most ways to fold a heavy check cut it in two or run out of layers, and there are too many to try them all.
    private const int MostPartialTrees = 20_000;

    public int Root => root;

    public Fold[] Folds => folds;

    /// <summary>
    /// The trees of a set of qubits within a number of layers, lazily. Of a heavy check it finds only some, or none.
    /// </summary>
    public static IEnumerable<ContractionTree> All(Patch patch, Basis basis, int[] qubits, int layers)
    {
        int partialTrees = 0;

        // Takes the gates of a layer by ascending kept qubit, so that each tree is met once.
        IEnumerable<ContractionTree> Extend(int[] left, Fold[] done, int layer, int after)
        {
            if (left.Length == 1)
            {
                return [new ContractionTree(basis, left[0], done)];
            }

            partialTrees++;
            if (partialTrees > MostPartialTrees)
            {
                return [];
            }

            int[] busy =
                [.. done.Where(f => f.Layer == layer).SelectMany(f => new[] { f.Gate.Control, f.Gate.Target })];
            IEnumerable<ContractionTree> inThisLayer =
                from kept in left.Except(busy).Where(qubit => qubit > after)
                from removed in left.Except(busy)
                where patch.Between(kept, removed) is not null
                let gate = basis == Basis.X ? new Cnot(kept, removed) : new Cnot(removed, kept)
                from tree in Extend([.. left.Except([removed])], [.. done, new Fold(layer, gate)], layer, kept)
                select tree;
            bool restFits = Math.Log2(left.Length) <= layers - layer - 1;
            return restFits ? inThisLayer.Concat(Extend(left, done, layer + 1, after: -1)) : inThisLayer;
        }

        foreach (ContractionTree tree in Extend(qubits, [], layer: 0, after: -1))
        {
            yield return tree;
        }
    }

    /// <summary>Whether two trees can run in one step.</summary>
    public bool Fits(ContractionTree other) => root != other.Root && Allows(other.Folds) && other.Allows(folds);

    private bool Allows(Fold[] others)
    {
        foreach (Fold other in others)
        {
            if (!Allows(other))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether a gate is one of its own, or else neither meets one nor spreads what is left of the check.
    /// </summary>
    private bool Allows(Fold other)
    {
        (int from, int to) = ContractionStep.Spread(other.Gate, basis);
        bool spreads = from == root;
        foreach (Fold own in folds)
        {
            (int kept, int removed) = ContractionStep.Spread(own.Gate, basis);
            if (own.Layer == other.Layer && (kept == from || kept == to || removed == from || removed == to))
            {
                return own == other;
            }

            spreads |= removed == from && own.Layer > other.Layer;
        }

        return !spreads;
    }
}
