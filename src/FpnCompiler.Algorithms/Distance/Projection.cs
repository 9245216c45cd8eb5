using FpnCompiler.Algorithms.Algebra;

namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// A smaller matrix made by dropping some detectors and summing others. Whatever the grouping, a logical of the fine
/// matrix maps to a logical of the coarse one that is no heavier, so a lower bound on the coarse matrix is a lower
/// bound on the fine one.
/// </summary>
internal sealed class Projection
{
    /// <summary>The group of a detector that is dropped.</summary>
    public const int Dropped = -1;

    // Linked lists of the fine columns with each image. List 0 holds those that vanish, and list c + 1 those that map
    // to c.
    private readonly List<int> firstPreimage = [-1];
    private readonly int[] nextPreimage;

    /// <param name="fine">A matrix whose columns all have weight 1.</param>
    /// <param name="groups">
    /// For each detector, the coarse detector that it is added to, or <see cref="Dropped"/>.
    /// </param>
    public Projection(FaultMatrix fine, int[] groups)
    {
        Fine = fine;
        Coarse = new FaultMatrix(groups.DefaultIfEmpty(Dropped).Max() + 1, fine.ObservableCount);
        nextPreimage = new int[fine.Count];
        var index = new ColumnIndex(Coarse);
        int[] image = new int[fine.DetectorCount + fine.ObservableCount];
        for (int column = 0; column < fine.Count; column++)
        {
            int length = 0;
            bool ascending = true;
            foreach (int row in fine[column])
            {
                int mapped = row < groups.Length ? groups[row] : row - groups.Length + Coarse.DetectorCount;
                if (mapped != Dropped)
                {
                    ascending &= length == 0 || image[length - 1] < mapped;
                    image[length++] = mapped;
                }
            }

            Span<int> rows = ascending ? image.AsSpan(0, length) : SparseMatrix.CancelPairs(image.AsSpan(0, length));
            int list = rows.IsEmpty ? 0 : index.FindOrAdd(rows) + 1;
            if (list == firstPreimage.Count)
            {
                firstPreimage.Add(-1);
            }

            nextPreimage[column] = firstPreimage[list];
            firstPreimage[list] = column;
        }
    }

    public FaultMatrix Fine { get; }

    public FaultMatrix Coarse { get; }

    /// <summary>The fine columns that map to nothing, such as measurement errors under a sum over time.</summary>
    public IEnumerable<int> Vanishing => Preimages(-1);

    public IEnumerable<int> Preimages(int coarseColumn)
    {
        for (int column = firstPreimage[coarseColumn + 1]; column >= 0; column = nextPreimage[column])
        {
            yield return column;
        }
    }
}
