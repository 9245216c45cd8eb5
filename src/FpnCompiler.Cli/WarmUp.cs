using FpnCompiler.Codes;
using FpnCompiler.Emit;

namespace FpnCompiler.Cli;

/// <summary>
/// A small compilation spends most of its time while the runtime loads each stage's code, on one core. So another core
/// takes a tiny code through the later stages while the chip is designed. The result is thrown away.
/// </summary>
internal static class WarmUp
{
    public static void StartFor(string[] args)
    {
        if (args is ["compile", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(RunLaterStages) { IsBackground = true }.Start();
        }
    }

    // This strategy needs no solver, whose native code must not be running when the process ends.
    private static void RunLaterStages()
    {
        var code = CssCode.Load("surface-2");
        Compilation compilation = Compiler.Compile(code, new CompileOptions { Strategy = Strategy.Direct, Rounds = 2 });
        compilation.CheckStructure();
        ReportJson.Of(compilation);
        compilation.Qasm(Basis.X);
        compilation.Dem(Basis.X).WriteTo(TextWriter.Null);
    }
}
