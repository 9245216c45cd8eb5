using System.Runtime.ExceptionServices;

namespace FpnCompiler.Design.Passes;

/// <summary>Independent work on all cores, with the results and errors that one core would give.</summary>
internal static class InParallel
{
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        var errors = new ExceptionDispatchInfo?[items.Count];
        Parallel.For(0, items.Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            try
            {
                results[i] = map(items[i]);
            }
            catch (Exception error)
            {
                errors[i] = ExceptionDispatchInfo.Capture(error);
            }
        });
        errors.FirstOrDefault(error => error is not null)?.Throw();
        return results;
    }
}
