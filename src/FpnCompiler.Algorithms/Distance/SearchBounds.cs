namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// The weights that a search has still to decide: from <see cref="Lower"/> to below <see cref="Upper"/>.
/// </summary>
/// <param name="lower">A lower bound already proven.</param>
/// <param name="upper">The weight from which logicals are of no interest.</param>
/// <param name="improved">Receives each logical that is lighter than all before it.</param>
internal sealed class SearchBounds(int lower, int upper, Action<int[]> improved)
{
    /// <summary>No logical is lighter than this.</summary>
    public int Lower { get; private set; } = lower;

    public int Upper { get; private set; } = upper;

    public bool IsOpen => Lower < Upper;

    /// <summary>The greatest weight still wanted, as a <see cref="LogicalSink"/> returns it.</summary>
    public int Wanted => IsOpen ? Upper - 1 : 0;

    /// <summary>Records a proof that no logical is lighter than a weight.</summary>
    public void RaiseLower(long weight) => Lower = (int)Math.Min(Upper, Math.Max(Lower, weight));

    /// <summary>Records that a logical of this weight is known from elsewhere.</summary>
    public void CapUpper(int weight) => Upper = Math.Min(Upper, weight);

    /// <summary>A <see cref="LogicalSink"/> that keeps the lightest.</summary>
    public int Offer(int[] logical)
    {
        if (logical.Length < Upper)
        {
            Upper = logical.Length;
            improved(logical);
        }

        return Wanted;
    }
}
