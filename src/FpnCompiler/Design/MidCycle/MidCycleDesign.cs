using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Protocols;
using FpnCompiler.Scheduling;
using FpnCompiler.Targets;

namespace FpnCompiler.Design.MidCycle;

/// <summary>A design with no fixed data qubits, whose checks are measured by contraction.</summary>
/// <param name="Code">The code that was asked for.</param>
/// <param name="Round">The mid-cycle code that stands for it, and the round.</param>
/// <param name="Target">The hardware as this design runs it.</param>
internal sealed record MidCycleDesign(CssCode Code, MidCycleRound Round, Target Target) : ChipDesign(Code, Target)
{
    public override string Construction => "mid-cycle";

    public override RoundSchedule Schedule => new(Round.Held(Round.Steps[^1]), Round.Phases);

    /// <summary>The gates of its busiest qubit, step by step.</summary>
    public override int LayersLowerBound => Round.Phases.Sum(phase => phase.Layers.SelectMany(layer => layer)
        .SelectMany(gate => new[] { gate.Control, gate.Target }).CountBy(qubit => qubit)
        .Select(gates => gates.Value).DefaultIfEmpty().Max());

    public override ImmutableArray<int> Qubits() =>
        [.. Round.Code.Qubits.Union(Round.Phases.SelectMany(phase => phase.Ancillas).Select(use => use.Qubit)).Order()];

    public override ImmutableArray<(int A, int B)> Couplers() =>
    [
        .. Round.Phases.SelectMany(phase => phase.Layers).SelectMany(layer => layer)
            .Select(gate => Chip.Pair(gate.Control, gate.Target)).Distinct().Order(),
    ];

    public override Protocol Memory(Basis basis, int rounds) =>
        MidCycleProtocol.Build(Round, basis, rounds, Target.HasReset);

    public override string PassesText()
    {
        IEnumerable<Stabilizer> products = Round.Code.Stabilizers.Where(stabilizer => stabilizer.Checks.Length > 1);
        string Name(int check) => Round.Code.Checks[check].Name;
        IEnumerable<string> Trees(ContractionStep step, int index) =>
            [$"step {index}", .. step.Layers.Select(layer => $"  CX {string.Join(' ', layer)}")];
        string[] lines =
        [
            "== mid-cycle code ==",
            .. Round.Code.Checks.Select(check => check.ToString()),
            .. products.Select(product => $"{product.Name} = {string.Join(" * ", product.Checks.Select(Name))}"),
            "\n== contraction trees ==",
            .. Round.Steps.SelectMany(Trees),
            "\n== schedule ==",
            string.Concat(Round.Phases.Select((phase, index) => $"phase {index}\n{phase.Text(Name)}")),
        ];
        return string.Join('\n', lines);
    }
}
