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
            Use(symbol, Whole<int>);
            Use(symbol, Whole<long>);
            Use(symbol, Whole<ulong>);
            Use<double>(symbol, symbol.Name == "--p" ? Numbers.Probability : Numbers.Real);
        }
    }

    private static T Whole<T>(string text, string name)
        where T : IBinaryInteger<T>, IMinMaxValue<T> => Numbers.Whole(text, name, T.MinValue, T.MaxValue);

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
