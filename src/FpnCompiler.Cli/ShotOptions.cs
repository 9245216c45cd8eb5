using System.CommandLine;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments;
using FpnCompiler.Files;

namespace FpnCompiler.Cli;

/// <summary>Options of the commands that mirror Stim's.</summary>
internal static class ShotOptions
{
    /// <summary>An option that also answers to Stim's spelling, with underscores.</summary>
    public static Option<T> Spelled<T>(string name, string description)
    {
        string stim = "--" + name[2..].Replace('-', '_');
        return new Option<T>(name, stim == name ? [] : [stim]) { Description = description };
    }

    public static Option<string> File(string name, string description)
    {
        Option<string> option = Spelled<string>(name, description);
        option.HelpName = "FILE";
        return option;
    }

    public static Option<int?> Threads() =>
        new("--threads") { Description = "Default: all cores. The output does not depend on it.", HelpName = "N" };

    public static int ThreadCount(ParseResult parsed, Option<int?> threads) => parsed.GetValue(threads) is < 1
        ? throw new InputException("--threads must be at least 1")
        : parsed.GetValue(threads) ?? Environment.ProcessorCount;

    public static Option<ShotFormat> Format(string name, string description)
    {
        Option<ShotFormat> option = Spelled<ShotFormat>(name, $"{description} Default: 01.");
        option.HelpName = string.Join('|', ShotFormats.Names);
        option.CustomParser = result =>
        {
            string given = result.Tokens[0].Value;
            ShotFormat? format = ShotFormats.Parse(given);
            if (format is null)
            {
                result.AddError(
                    $"{name}: there is no format '{given}'; use one of {string.Join(", ", ShotFormats.Names)}");
            }

            return format ?? default;
        };
        return option;
    }

    /// <summary>
    /// A file's format. As in Stim its name does not choose it, so a name that says otherwise gets a warning.
    /// </summary>
    public static ShotFormat FormatOf(ParseResult parsed, Option<string> file, Option<ShotFormat> option)
    {
        ShotFormat format = parsed.GetValue(option);
        string path = parsed.GetValue(file) ?? "";
        ShotFormat? named = ShotFormats.OfExtension(path);
        if (named is null ? OutputName.Misleads(path) : named != format)
        {
            string remedy = named?.Name() is { } name ? $"; for {name}, give {option.Name} {name}" : "";
            Warn(parsed, $"the format of {path} is {format.Name()}, despite its name{remedy}");
        }

        return format;
    }

    /// <summary>Warns of an option that is given without the one that it qualifies. Stim accepts that too.</summary>
    public static void WarnIfWithout(ParseResult parsed, Option option, Option needed)
    {
        if (IsGiven(parsed, option) && !IsGiven(parsed, needed))
        {
            Warn(parsed, $"{option.Name} has no effect without {needed.Name}");
        }
    }

    public static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public static void Warn(ParseResult parsed, string warning) =>
        parsed.InvocationConfiguration.Error.WriteLine($"warning: {warning}");
}
