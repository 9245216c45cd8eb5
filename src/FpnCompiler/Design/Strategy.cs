using System.Text.Json;
using FpnCompiler.Design;
using FpnCompiler.Design.Lean;
using FpnCompiler.Design.Paper;

namespace FpnCompiler;

// This is the table of strategies: a member's attribute names its definition, and all else reads it from here.

/// <summary>How a chip is designed for a code.</summary>
public enum Strategy
{
    /// <summary>
    /// The lowest logical error rate within the degree limit: flags only where the distance needs them, in one phase if
    /// possible.
    /// </summary>
    [DefinedBy<FastStrategy>] Fast,

    /// <summary>
    /// The fewest qubits within the degree limit: as <see cref="Fast"/>, with ancillas used by X and Z checks in turn.
    /// </summary>
    [DefinedBy<CompactStrategy>] Compact,

    /// <summary>The network and the greedy scheduler of arXiv:2409.14283.</summary>
    [DefinedBy<PaperStrategy>] Paper,

    /// <summary>One ancilla a check and no flags, whatever degree that takes: the baseline.</summary>
    [DefinedBy<DirectStrategy>] Direct,

    /// <summary>
    /// Tries every construction that applies, on a designed or an existing chip, and keeps the lowest logical error
    /// rate that it samples. Where one pass or the scheduler is run alone, it stands for <see cref="Fast"/>.
    /// </summary>
    [DefinedBy<FastStrategy>(Selects = true)] Best,

    /// <summary>
    /// Contraction rounds with no fixed data qubits, on a designed or an existing chip. Where one pass or the scheduler
    /// is run alone, it stands for <see cref="Fast"/>.
    /// </summary>
    [DefinedBy<FastStrategy>(Selects = true)] MidCycle,
}

/// <summary>Strategies as the command line and reports spell them.</summary>
public static class StrategyNames
{
    /// <summary>Every strategy's name.</summary>
    internal static string[] All { get; } = [.. Enum.GetValues<Strategy>().Select(Name)];

    /// <summary>The name in lower case, with a hyphen between its words.</summary>
    public static string Name(this Strategy strategy) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(strategy.ToString());

    /// <summary>The strategy with one of <see cref="All"/> as its name, in either case.</summary>
    internal static Strategy Parse(string name) => Enum.GetValues<Strategy>()
        .Single(strategy => strategy.Name().Equals(name, StringComparison.OrdinalIgnoreCase));
}
