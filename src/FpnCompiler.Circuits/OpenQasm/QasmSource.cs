using Antlr4.Runtime;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>The program being read: its name for messages, its language version, and the limits on it.</summary>
/// <param name="name">Its name in messages.</param>
/// <param name="maxSteps">
/// The limit on statements run, operands named and terms evaluated, with loops and gates unrolled.
/// </param>
internal sealed class QasmSource(string name, long maxSteps = 50_000_000)
{
    /// <summary>The limit on qubits, and on classical bits.</summary>
    public const int MaxBits = 1 << 24;

    /// <summary>The limit on nested grammar rules, and on gates defined in terms of each other.</summary>
    public const int MaxDepth = 200;

    /// <summary>The limit on the operations of the circuit, each of which takes over a hundred bytes.</summary>
    public const int MaxOperations = 10_000_000;

    private long steps;

    public string Name => name;

    public bool IsVersion2 { get; set; }

    public InputException Error(IToken token, string cause) =>
        new(new Place(name, token.Line, token.Column + 1), cause);

    public InputException Error(ParserRuleContext context, string cause) => Error(context.Start, cause);

    public void Spend(ParserRuleContext context, long count = 1)
    {
        steps += count;
        if (steps > maxSteps)
        {
            throw Error(
                context, $"unrolled, the program passes the limit of {maxSteps} statements, operands and terms");
        }
    }
}
