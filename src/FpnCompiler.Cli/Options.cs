using System.CommandLine;

namespace FpnCompiler.Cli;

/// <summary>Declares options and arguments, with their help.</summary>
internal static class Options
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    /// <summary>An option with a value, which help calls <paramref name="valueName"/>.</summary>
    public static Option<T> Of<T>(string name, string description, string? valueName = null) =>
        new(name) { Description = description, HelpName = valueName };

    public static Option<string> File(string name, string description) => Of<string>(name, description, "FILE");

    public static Option<int?> Threads() =>
        Of<int?>("--threads", "Default: all cores. The output does not depend on it.", "N");

    /// <summary>An option that is followed by one or more words.</summary>
    public static Option<string[]> List(string name, string description, string valueName) => new(name)
    {
        Description = description,
        HelpName = $"{valueName} ...",
        AllowMultipleArgumentsPerToken = true,
        Arity = ArgumentArity.OneOrMore,
    };

    public static Argument<T> Argument<T>(string name, string description) => new(name) { Description = description };

    /// <summary>An argument of one or more words.</summary>
    public static Argument<string[]> Arguments(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.OneOrMore };

    public static Option<T> WithDefault<T>(this Option<T> option, T value)
    {
        option.DefaultValueFactory = _ => value;
        return option;
    }

    /// <summary>Has an option also answer to Stim's and sinter's spelling, with underscores.</summary>
    public static Option<T> WithUnderscores<T>(this Option<T> option)
    {
        string alias = "--" + option.Name[2..].Replace('-', '_');
        if (alias != option.Name)
        {
            option.Aliases.Add(alias);
        }

        return option;
    }
}
