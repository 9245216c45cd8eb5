using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary>Makes running out of memory a refusal, and not a crash or a kill by the system.</summary>
internal static class HeapLimit
{
    // The rest is for the system, the runtime and the constraint solver.
    private const double ShareOfMemory = 0.9;

    // The same setting in the runtime's API and, after DOTNET_, in the environment.
    private const string Setting = "GCHeapHardLimit";

    /// <summary>Worded before it is needed, since then there may be no memory to do it.</summary>
    public static string Message { get; private set; } = "out of memory";

    /// <summary>
    /// Limits the heap, unless the user or a container has, and catches what other threads than the command's throw.
    /// </summary>
    public static void Enforce()
    {
        long bytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (GC.GetConfigurationVariables().GetValueOrDefault(Setting) is 0L)
        {
            bytes = (long)(ShareOfMemory * bytes);
            AppContext.SetData(Setting, (ulong)bytes);
            GC.RefreshMemoryLimit();
        }

        Message = $"out of memory: this needs more than the {bytes >> 20} MiB that fpnc may use here. "
            + "Try fewer rounds, a smaller input or fewer threads, or give it more memory";
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
        {
            if (WasReached(unhandled.ExceptionObject as Exception))
            {
                Console.Error.Write("error: ");
                Console.Error.WriteLine(Message);
                TemporaryFiles.Abandon();
                Environment.Exit(App.BadInput);
            }
        };
    }

    /// <summary>Whether a lack of memory is among an exception's causes.</summary>
    public static bool WasReached(Exception? e) => e switch
    {
        null => false,
        OutOfMemoryException => true,
        AggregateException several => several.InnerExceptions.Any(WasReached),
        _ => WasReached(e.InnerException),
    };
}
