using FpnCompiler.Analysis;
using FpnCompiler.Codes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Emit;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Tests.Design.Placement;

/// <summary>Small chips, and what a placement on one is worth.</summary>
internal static class Chips
{
    public static Target Lattice(string shape, int rows, int columns, string more = "") =>
        Of($"lattice: {{shape: {shape}, rows: {rows}, columns: {columns}}}, {more}");

    public static Target Listed(IEnumerable<(int A, int B)> couplers) => Of($"couplers: {List(couplers)}");

    public static string List(IEnumerable<(int A, int B)> couplers) =>
        $"[{string.Join(", ", couplers.Select(c => $"[{c.A}, {c.B}]"))}]";

    public static Network Place(CssCode code, Target target) => Placer.Place(code, target.Chip!, effort: 1).Network;

    /// <summary>Routes with a small part of the usual work.</summary>
    public static PlacedNetwork? RouteQuickly(CssCode code, Target target, long work = 5000, bool fewestPhases = false)
    {
        var problem = new PlacementProblem(code, effort: 1) { WorkPerVertex = work };
        var graph = new ChipGraph(target.Chip!, Regions.Largest(target.Chip!));
        return new PhaseSearch(problem, graph).Run(fewestPhases);
    }

    public static int Distance(CssCode code, Basis basis) => CodeDistance.Of(code, basis).Upper;

    /// <summary>
    /// The proven distance of the lowered circuit against X and against Z errors. The round must measure the checks
    /// on the chip's working couplers.
    /// </summary>
    public static (int X, int Z) CircuitDistances(Network network, Target target, int effort = 0)
    {
        NetworkInvariants.Check(network);
        RoundSchedule schedule = Scheduler.Shallow(network, effort).Schedule;
        ScheduleInvariants.Check(network.Code, schedule, target.Chip);
        int Against(Basis errors)
        {
            MemoryExperiment experiment =
                MemoryExperiment.Lower(network.Code, schedule, target, errors.Dual(), rounds: 2);
            DistanceBounds bounds = CircuitDistance.Of(ErrorAnalysis.ToDem(experiment.Noisy(Target.CalibratedP)));
            Assert.True(bounds.IsExact);
            return bounds.Lower;
        }

        return (Against(Basis.X), Against(Basis.Z));
    }

    private static Target Of(string chip) => Target.Parse($$"""
        gates: {oneQubit: sx, twoQubit: cz}
        durationsNs: {oneQubit: 32, twoQubit: 68, measure: 800, reset: 200}
        noise: calibrated
        chip: {defaults: {gateError: 0.0001, couplerError: 0.001, readoutError: 0.005, t1Us: 200}, {{chip}} }
        """);
}
