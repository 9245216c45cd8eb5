using System.Xml.Linq;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Drawing;

/// <summary>The views of docs/drawing.md.</summary>
internal enum View
{
    Chip,
    Tiling,
    Round,
    Witness,
}

/// <summary>Draws a compiled folder.</summary>
internal static class Drawings
{
    /// <summary>A view as the text of an SVG file.</summary>
    /// <param name="path">What <c>compile</c> wrote.</param>
    /// <param name="view">What to draw.</param>
    /// <param name="experiment">For a round or a witness, the stem of its circuit's file; null for the default.</param>
    /// <exception cref="InputException">A file is missing or malformed, or has nothing for the view.</exception>
    public static string Render(string path, View view, string? experiment = null)
    {
        var folder = new CompiledFolder(path);
        if (experiment is not null && !folder.Experiments.Contains(experiment))
        {
            throw new InputException(
                new Place(path), $"the folder has no {experiment}; it has {string.Join(", ", folder.Experiments)}");
        }

        return TextOf(view switch
        {
            View.Chip => new ChipView(folder).Root,
            View.Tiling => TilingView.Of(folder) ?? throw new InputException(
                new Place(path),
                $"the checks of {folder.Title} are not the polygons of a regular hyperbolic tiling; "
                + "--view chip draws any code"),
            View.Round => Round(folder, experiment ?? folder.Experiments[^1]),
            _ => Witness(folder, experiment is null ? folder.Experiments : [experiment]),
        });
    }

    public static string TextOf(XElement svg) => $"{svg.ToString(SaveOptions.DisableFormatting)}\n";

    private static XElement Round(CompiledFolder folder, string experiment) =>
        DrawnRound.Of(folder, experiment) is [_, ..] rounds
            ? RoundView.Of(folder, experiment, rounds)
            : throw new InputException(
                new Place(folder.FileOf($"{experiment}.stim")),
                MeasurementNames.BasisOf(experiment) is not null && folder.CircuitOf(experiment) is not null
                    ? "report.json does not say which of its rounds are merged; compile the folder again"
                    : "the round is read from this file, which is missing");

    /// <summary>Of equally light ones the last is drawn, so a logical measurement's comes before a memory's.</summary>
    private static XElement Witness(CompiledFolder folder, string[] experiments) =>
        Enumerable.Reverse(experiments).Select(experiment => DrawnWitness.Of(folder, experiment))
            .MinBy(witness => witness?.Faults.Length ?? int.MaxValue) is { } lightest
            ? WitnessView.Of(folder, lightest)
            : throw new InputException(
                new Place(folder.FileOf("report.json")), "it holds no witness, as the compiler found no logical error");
}
