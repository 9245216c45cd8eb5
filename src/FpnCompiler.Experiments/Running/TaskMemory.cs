using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Running;

/// <summary>Refuses a model that would not fit in memory, before any time goes into unrolling it.</summary>
internal static class TaskMemory
{
    // Just below the heap in which mwpm ran out on long surface and repetition memories, so tasks that fit are let in.
    private const long BytesPerFault = 200;
    private const long BytesPerDetector = 50;

    /// <summary>Why a task failed when the estimate let it start.</summary>
    public static string Exhausted => "the task ran out of memory, whose limit is "
        + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MiB; use fewer rounds or threads";

    /// <exception cref="InputException">
    /// The model is beyond the limit of unrolling, or needs more memory than there is.
    /// </exception>
    public static void Check(DetectorErrorModel dem, string label)
    {
        _ = dem.Unrollable;
        MemoryLimit.Check(
            (BytesPerFault * dem.FaultCount) + (BytesPerDetector * dem.DetectorCount),
            label,
            $"decoding {Wording.Count(dem.FaultCount)} faults on {Wording.Count(dem.DetectorCount)} detectors");
    }
}
