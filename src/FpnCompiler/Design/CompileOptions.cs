using FpnCompiler.Design;
using FpnCompiler.Files;

namespace FpnCompiler;

/// <summary>The choices that, with the code, decide the compiler's output.</summary>
public sealed record CompileOptions
{
    internal const int MaxRounds = 100_000;
    internal const int MaxEffort = 1000;

    /// <summary>
    /// How the chip is designed. <see cref="Strategy.Compact"/>, <see cref="Strategy.Paper"/> and
    /// <see cref="Strategy.Direct"/> do not apply to an existing chip.
    /// </summary>
    public Strategy Strategy { get; init; } = Strategy.Fast;

    /// <summary>The degree limit or the chip, with its gates and noise.</summary>
    public Target Target { get; init; } = Target.Default;

    /// <summary>Rounds of syndrome extraction; null for the code's distance.</summary>
    public int? Rounds { get; init; }

    /// <summary>The physical error rate that the target's noise model scales with.</summary>
    public double P { get; init; } = 1e-3;

    /// <summary>Leave out checks that are products of others, as the paper's qubit counts do.</summary>
    public bool DropRedundantChecks { get; init; }

    /// <summary>Whether <see cref="Strategy.Paper"/> shares flags and merges faces. It affects no other.</summary>
    public bool ShareFlags { get; init; } = true;

    /// <summary>
    /// Multiplies the budgets of the flag, schedule, placement and distance searches. They count work, not time.
    /// </summary>
    public int Effort { get; init; } = 1;

    /// <summary>
    /// The most qubits to use. <see cref="Strategy.Best"/> chooses within it, and other strategies refuse a larger
    /// result. If null, <see cref="Strategy.Best"/> designs a chip no larger than <see cref="Strategy.Paper"/> or
    /// <see cref="Strategy.Fast"/> does.
    /// </summary>
    public int? MaxQubits { get; init; }

    internal void Validate()
    {
        string? fault = this switch
        {
            { Rounds: < 1 or > MaxRounds } => $"rounds must be from 1 to {MaxRounds}",
            { Effort: < 1 or > MaxEffort } => $"effort must be from 1 to {MaxEffort}",
            { MaxQubits: < 1 } => "the limit on qubits must be at least 1",
            { P: not (>= 0 and <= 0.5) } => "p must be from 0 to 0.5",
            _ when !Enum.IsDefined(Strategy) => $"there is no strategy {Strategy}",
            { Strategy: not Strategy.Fast, Target.Chip: not null } when !Strategy.Selects() =>
                $"the {Strategy.Name()} strategy designs a chip, and target {Target.Name} is an existing one; "
                + "leave the strategy out, or use best",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
