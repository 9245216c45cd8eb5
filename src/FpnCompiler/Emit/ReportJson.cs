using FpnCompiler.Codes;
using FpnCompiler.Files;
using FpnCompiler.Targets;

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

        var common = new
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
            qubitsByRole = new
            {
                data = report.DataQubits,
                parity = report.ParityQubits,
                flag = report.FlagQubits,
                proxy = report.ProxyQubits,
            },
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
            circuitDistance = new
            {
                memoryX = Of(compilation.Distance(Basis.X)),
                memoryZ = Of(compilation.Distance(Basis.Z)),
            },
            noiseScale = options.Target.IsCalibrated ? Rounded(options.P / Target.CalibratedP) : (double?)null,
            layout = new
            {
                kind = compilation.Layout.Name,
                derived = compilation.Positions.AreDerived,
                pitch = Rounded(compilation.Layout.Pitch),
                meanCoupler = Rounded(compilation.Lengths.Mean),
                longestCoupler = Rounded(compilation.Lengths.Longest),
                crossings = compilation.Lengths.Crossings,
            },
            timedRounds = TimedRounds(compilation),
        };
        object? ofSelection = compilation.Selection is { } selection ? Of(selection, compilation.Design.Target) : null;
        return JsonText.Of(common, ofSelection, compilation.Measurement is { } measurement ? Of(measurement) : null);
    }

    private static object Of(MemoryDistance distance) => new
    {
        lower = distance.Bounds.IsInfinite ? (int?)null : distance.Bounds.Lower,
        upper = distance.Bounds.Upper,
        rounds = distance.Rounds,
        witness = distance.Witness.Select(fault => fault.ToString()),
        witnessTimes = distance.WitnessTimes.Select(time => new { ns = time.Ns, roundNs = time.RoundNs }),
    };

    /// <summary>A round from the middle of each memory, and of each logical measurement.</summary>
    private static IEnumerable<object> TimedRounds(Compilation compilation)
    {
        static object Timed(string circuit, Experiment experiment, int round) => new
        {
            circuit,
            round,
            twoQubitGate = experiment.Program.Target.TwoQubitGate.Word(),
            tickNs = TickTimes.Of(experiment.Program.Unrolled.ElementAt(round), experiment.Program.Target),
        };
        foreach (Basis basis in Enum.GetValues<Basis>())
        {
            yield return Timed(MemoryNames.Of(basis), compilation.Experiment(basis), compilation.Report.Rounds / 2);
            for (int i = 0; i < compilation.Measurement?.Operators.Length; i++)
            {
                MeasurementExperiment experiment = compilation.Measurement.Experiment(basis);
                yield return Timed(MeasurementNames.Of(basis), experiment, experiment.MergedRound(i));
            }
        }
    }

    private static object Of(LogicalMeasurement measurement) => new
    {
        measurement = new
        {
            rounds = measurement.Rounds,
            mergedRounds = measurement.MergedRounds,
            outcomes = new { x = measurement.OutcomeCount(Basis.X), z = measurement.OutcomeCount(Basis.Z) },
            operators = measurement.Design.Merges.Select((merge, i) => new
            {
                name = merge.Graph.Operator.ToString(),
                weight = merge.Graph.Vertices.Length,
                edges = merge.Graph.Edges.Length,
                cycles = merge.Graph.Cycles.Length,
                roundNs = measurement.Experiment(Basis.X).MergedRoundNs(i),
            }),
        },
        faultDistance = new
        {
            measureX = Of(measurement.Distance(Basis.X)),
            measureZ = Of(measurement.Distance(Basis.Z)),
        },
    };

    private static object Of(SelectionReport selection, Target run) => new
    {
        selection = new
        {
            chosen = selection.Candidates[0].Name,
            measure = run.MeasureInstruction,
            reset = run.HasReset ? run.ResetInstruction : null,
            rotatedQubits = run.RotatedQubits.Order(),
            maxQubits = selection.MaxQubits,
            decoder = "auto",
            onlyMemory = selection.Fresh.Only?.ToString(),
            rounds = selection.Rounds,
            p = selection.P,
            fresh = Of(selection.Fresh),
            bareQubits = selection.BareQubits is var (ns, rate) ? new { ns = Rounded(ns), rate = Rounded(rate) } : null,
            raceP = selection.RaceP,
        },
        candidates = selection.Candidates.Select(candidate => new
        {
            name = candidate.Name,
            qubits = candidate.Qubits,
            roundNs = candidate.RoundNs,
            distanceAtMost = new { memoryX = candidate.Distance.X, memoryZ = candidate.Distance.Z },
            race = Of(candidate.Counts),
            onFront = selection.Front.Contains(candidate),
            note = candidate.Note,
        }),
    };

    private static object Of(MemoryCounts counts) => new
    {
        shots = counts.Shots,
        failuresX = counts.FailuresX,
        failuresZ = counts.FailuresZ,
        rate = Rounded(counts.Mean.Value),
        lower = Rounded(counts.Mean.Interval.Low),
        upper = Rounded(counts.Mean.Interval.High),
    };

    /// <summary>Six digits hide the last bits of Math.Exp, which differ between platforms.</summary>
    private static double Rounded(double value) => Numbers.Significant(value, 6);
}
