using System.CommandLine;
using System.CommandLine.Parsing;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments;

namespace FpnCompiler.Cli;

/// <summary>A file of shots as Stim's commands take it: its name after one option, its format after another.</summary>
internal sealed class ShotFileOptions(string name, string description)
{
    public Option<string> File { get; } = Options.File(name, description).WithUnderscores();

    public Option<ShotFormat> Format { get; } = new Option<ShotFormat>($"{name}-format")
    {
        Description = $"The format of {name}. Default: 01.",
        HelpName = string.Join('|', ShotFormats.Names),
        CustomParser = ParseFormat,
    }.WithUnderscores();

    /// <summary>As in Stim the name does not choose the format, so a name that says otherwise gets a warning.</summary>
    public ShotFormat FormatIn(ParseResult parsed)
    {
        ShotFormat format = parsed.GetValue(Format);
        string path = parsed.GetValue(File) ?? "";
        ShotFormat? named = ShotFormats.OfExtension(path);
        if (named is null ? OutputName.Misleads(path) : named != format)
        {
            string remedy = named?.Name() is { } other ? $"; for {other}, give {Format.Name} {other}" : "";
            parsed.Warn($"the format of {path} is {format.Name()}, despite its name{remedy}");
        }

        return format;
    }

    private static ShotFormat ParseFormat(ArgumentResult result)
    {
        string given = result.Tokens[0].Value;
        ShotFormat? format = ShotFormats.Parse(given);
        if (format is null)
        {
            string known = string.Join(", ", ShotFormats.Names);
            result.AddError($"{result.Argument.Name}: there is no format '{given}'; use one of {known}");
        }

        return format ?? default;
    }
}
