using System.CommandLine;
using System.CommandLine.Parsing;
using System.Numerics;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary>
/// Has <see cref="Numbers"/> read every numeric option and argument. The default parser reads <c>0,5</c> as 5.
/// </summary>
internal static class NumberOptions
{
    public static void ApplyTo(Command command)
    {
        foreach (Symbol symbol in command.Options.Concat<Symbol>(command.Arguments))
        {
            // Each generic parser takes milliseconds to load, so only those that the command has are touched.
            Type type = (symbol as Option)?.ValueType ?? ((Argument)symbol).ValueType;
            if (type.IsValueType && type != typeof(bool))
            {
                ApplyTo(symbol, Nullable.GetUnderlyingType(type) ?? type);
            }
        }
    }

    private static void ApplyTo(Symbol symbol, Type type)
    {
        if (type == typeof(int))
        {
            UseWhole<int>(symbol);
        }
        else if (type == typeof(long))
        {
            UseWhole<long>(symbol);
        }
        else if (type == typeof(ulong))
        {
            UseWhole<ulong>(symbol);
        }
        else if (type == typeof(double))
        {
            Use<double>(symbol, symbol.Name == "--p" ? Numbers.Probability : Numbers.Real);
        }
    }

    private static void UseWhole<T>(Symbol symbol)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T> =>
        Use(symbol, (text, name) => Numbers.Whole(text, name, T.MinValue, T.MaxValue));

    private static void Use<T>(Symbol symbol, Func<string, string, T> read)
        where T : struct
    {
        switch (symbol)
        {
            case Option<T> option:
                option.CustomParser ??= Parse;
                break;
            case Option<T?> option:
                option.CustomParser ??= result => Parse(result);
                break;
            case Argument<T> argument:
                argument.CustomParser ??= Parse;
                break;
        }

        T Parse(ArgumentResult result)
        {
            try
            {
                return read(result.Tokens[0].Value, symbol.Name);
            }
            catch (InputException e)
            {
                result.AddError(e.Message);
                return default;
            }
        }
    }
}
