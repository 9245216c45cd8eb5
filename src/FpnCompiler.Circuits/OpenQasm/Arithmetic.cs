using System.Globalization;
using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using FpnCompiler.Files;
using static FpnCompiler.Circuits.OpenQasm.QasmParser;

namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>A value, and whether its type is an integer one.</summary>
internal readonly record struct Number(double Value, bool IsInteger = false);

/// <summary>Evaluates constant expressions.</summary>
internal sealed class Arithmetic(QasmSource source)
{
    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["arcsin"] = Math.Asin,
        ["arccos"] = Math.Acos,
        ["arctan"] = Math.Atan,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["ln"] = Math.Log,
        ["sqrt"] = Math.Sqrt,
    };

    private bool wantsInteger;

    /// <summary>The constants, loop variables and gate parameters in scope.</summary>
    public ImmutableDictionary<string, Number> Scope { get; set; } = new Dictionary<string, Number>
    {
        ["pi"] = new(Math.PI),
        ["π"] = new(Math.PI),
        ["tau"] = new(Math.Tau),
        ["τ"] = new(Math.Tau),
        ["euler"] = new(Math.E),
    }.ToImmutableDictionary();

    /// <summary>The program's inputs. They have no values, so they may be declared but not used.</summary>
    public HashSet<string> Inputs { get; } = [];

    public double Real(SumContext sum)
    {
        wantsInteger = false;
        double value = Evaluate(sum).Value;
        return double.IsFinite(value) ? value : throw source.Error(sum, "this is not a finite number");
    }

    public int Integer(SumContext sum)
    {
        wantsInteger = true;
        return Evaluate(sum) is { IsInteger: true, Value: >= -int.MaxValue and <= int.MaxValue and var value }
            ? (int)value : throw source.Error(sum, $"a whole number of at most {int.MaxValue} in size is needed here");
    }

    /// <summary>
    /// The members of a set, or of a range <c>first:last</c> or <c>first:step:last</c>, which includes its end.
    /// </summary>
    public int[] Members(SetContext? set, RangeContext? range)
    {
        int[] given = Array.ConvertAll(set?.sums().sum() ?? range!.sum(), Integer);
        if (range is null || given.Length == 1)
        {
            return given;
        }

        long step = given.Length == 3 ? given[1] : 1, span = (long)given[^1] - given[0];
        if (step == 0)
        {
            throw source.Error(range, "a range cannot have a step of 0");
        }

        long count = span * step < 0 ? 0 : (span / step) + 1;
        source.Spend(range, count);
        return [.. Enumerable.Range(0, (int)count).Select(i => (int)(given[0] + (i * step)))];
    }

    private Number Evaluate(IParseTree node)
    {
        switch (node)
        {
            case AtomContext atom:
                source.Spend(atom);
                return Atom(atom);
            case FactorContext { ChildCount: 2 } negation:
                Number operand = Evaluate(negation.GetChild(1));
                return operand with { Value = -operand.Value };
            default:
                Number value = Evaluate(node.GetChild(0));
                for (int i = 1; i < node.ChildCount; i += 2)
                {
                    value = Apply(((ITerminalNode)node.GetChild(i)).Symbol, value, Evaluate(node.GetChild(i + 1)));
                }

                return value;
        }
    }

    private Number Apply(IToken sign, Number left, Number right)
    {
        (double a, double b, bool integers) = (left.Value, right.Value, left.IsInteger && right.IsInteger);
        return sign.Text switch
        {
            "+" => new(a + b, integers),
            "-" => new(a - b, integers),
            "*" => new(a * b, integers),
            "/" or "%" when b == 0 => throw source.Error(sign, "this divides by zero"),
            "%" => new(a % b, integers),
            "/" when integers && (wantsInteger || a % b == 0) => new(Math.Truncate(a / b), true),
            "/" when integers && !source.IsVersion2 => throw source.Error(
                sign,
                "tools disagree on whether this division of whole numbers rounds; write one with a decimal point"),
            "/" => new(a / b),
            "^" when !source.IsVersion2 =>
                throw source.Error(sign, "'^' is not supported in OpenQASM 3; a power is written '**'"),
            _ => new(Math.Pow(a, b), integers && b >= 0),
        };
    }

    private Number Atom(AtomContext atom)
    {
        string text = atom.Start.Text;
        return atom.Start.Type switch
        {
            INTEGER or REAL =>
                new(double.Parse(text.Replace("_", ""), CultureInfo.InvariantCulture), atom.Start.Type == INTEGER),
            NAME when Inputs.Contains(text) && !Scope.ContainsKey(text) =>
                throw source.Error(atom, $"{Spelling.Quote(text)} is an input, and only fixed circuits are read"),
            NAME when atom.ChildCount == 1 => Scope.TryGetValue(text, out Number value)
                ? value : throw source.Error(atom, $"{Spelling.Quote(text)} is not a known constant"),
            NAME => Functions.TryGetValue(text, out Func<double, double>? function)
                ? new(function(Evaluate(atom.sum()).Value))
                : throw source.Error(atom, $"{Spelling.Quote(text)} is not a supported function"),
            _ => Evaluate(atom.sum()),
        };
    }
}
