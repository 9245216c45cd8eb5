using System.Reflection;
using FpnCompiler.Design.Passes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Files;

namespace FpnCompiler.Design;

/// <summary>Looks up strategies and their passes in the table that <see cref="Strategy"/> is.</summary>
internal static class Strategies
{
    private static readonly StrategyDefinition OnExistingChip = new PlacementStrategy();

    /// <summary>Every built-in pass, once.</summary>
    public static IEnumerable<Pass> AllPasses => PassesOf([.. Designing, OnExistingChip]);

    private static IEnumerable<StrategyDefinition> Designing => Enum.GetValues<Strategy>().Select(DefinitionOf);

    public static StrategyDefinition For(CompileOptions options) =>
        options.Target.Chip is null ? DefinitionOf(options.Strategy) : OnExistingChip;

    /// <exception cref="InputException">There is no such pass, or it does not apply to the target.</exception>
    public static Pass FindPass(string name, Target target)
    {
        Pass[] passes = [.. PassesOf(target.Chip is null ? Designing : [OnExistingChip])];
        string kind = target.Chip is null ? "a chip to design" : "an existing chip";
        return passes.FirstOrDefault(pass => pass.Name == name) ?? throw new InputException(
            $"there is no pass \"{name}\" for target {target.Name}, which is {kind}; "
            + $"its passes are {string.Join(", ", passes.Select(pass => pass.Name))}");
    }

    private static IEnumerable<Pass> PassesOf(IEnumerable<StrategyDefinition> strategies) => strategies
        .SelectMany(strategy => strategy.Sequences.Append(strategy.LastPasses)).SelectMany(passes => passes).Distinct();

    private static StrategyDefinition DefinitionOf(Strategy strategy) =>
        typeof(Strategy).GetField(strategy.ToString())!.GetCustomAttribute<DefinedByAttribute>()!.Definition;
}

/// <summary>Ties a member of <see cref="Strategy"/> to its definition.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal abstract class DefinedByAttribute : Attribute
{
    public abstract StrategyDefinition Definition { get; }
}

/// <inheritdoc/>
internal sealed class DefinedByAttribute<T> : DefinedByAttribute
    where T : StrategyDefinition, new()
{
    public override StrategyDefinition Definition => new T();
}
