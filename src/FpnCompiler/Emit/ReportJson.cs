using FpnCompiler.Codes;
using FpnCompiler.Files;

namespace FpnCompiler.Emit;

/// <summary><c>report.json</c>: the summary of a compilation. docs/compiler.md gives the format.</summary>
internal static class ReportJson
{
    private const int FormatVersion = 1;

    public static string Of(Compilation compilation)
    {
        (CompileReport report, CompileOptions options) = (compilation.Report, compilation.Options);
        object OfCode(Basis basis)
        {
            CodeDistance distance = compilation.CodeDistance(basis);
            return new { lower = distance.Lower, upper = distance.Upper };
        }

        object OfCircuit(Basis basis)
        {
            MemoryDistance distance = compilation.Distance(basis);
            return new
            {
                lower = distance.Bounds.IsInfinite ? (int?)null : distance.Bounds.Lower,
                upper = distance.Bounds.Upper,
                rounds = distance.Rounds,
                witness = distance.Witness.Select(fault => fault.ToString()),
            };
        }

        return JsonText.Of(new
        {
            formatVersion = FormatVersion,
            code = compilation.Code.Name,
            strategy = options.Strategy.Name(),
            target = options.Target.Name,
            redundantChecks = options.DropRedundantChecks ? "drop" : "keep",
            effort = options.Effort,
            p = options.P,
            rounds = report.Rounds,
            n = report.N,
            k = report.K,
            qubits = report.Qubits,
            qubitsByRole = new { data = report.N, parity = report.ParityQubits, flag = report.FlagQubits, proxy = report.ProxyQubits },
            effectiveRate = report.EffectiveRate,
            couplers = report.Couplers,
            maxDegree = report.MaxDegree,
            meanDegree = report.MeanDegree,
            roundNs = report.RoundNs,
            phases = report.Phases,
            cnotLayers = report.CnotLayers,
            cnotLayersLowerBound = report.CnotLayersLowerBound,
            chipLayers = compilation.ChipLayers,
            codeDistance = new { x = OfCode(Basis.X), z = OfCode(Basis.Z) },
            circuitDistance = new { memoryX = OfCircuit(Basis.X), memoryZ = OfCircuit(Basis.Z) },
        });
    }
}
