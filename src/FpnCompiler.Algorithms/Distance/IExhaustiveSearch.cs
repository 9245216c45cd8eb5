namespace FpnCompiler.Algorithms.Distance;

/// <summary>
/// Takes a logical as a set of columns, and returns the greatest weight still wanted; 0 ends the search.
/// </summary>
internal delegate int LogicalSink(int[] columns);

/// <summary>A search that cannot miss the lightest logical.</summary>
internal interface IExhaustiveSearch
{
    /// <summary>
    /// Reports logicals of at most <paramref name="maxWeight"/>: at least one if any exists, unless it is cut short.
    /// </summary>
    /// <param name="maxWeight">The greatest weight wanted at first.</param>
    /// <param name="perStart">How many to report from one starting place before moving to the next.</param>
    /// <param name="stop">The amount of used work at which to give up.</param>
    /// <param name="sink">Receives each logical.</param>
    /// <returns>False if the budget cut it short.</returns>
    bool Run(int maxWeight, int perStart, long stop, LogicalSink sink);
}
