using System.Xml.Linq;
using FpnCompiler.Codes;
using FpnCompiler.Experiments.Drawing;
using FpnCompiler.Experiments.Drawing.Folder;
using FpnCompiler.Experiments.Drawing.Marks;
using FpnCompiler.Experiments.Pictures;

namespace FpnCompiler.Experiments.Report;

/// <summary>
/// The drawing of the chip with every step's gates in hidden layers, and the data for the page's script.
/// </summary>
internal sealed class ChipSection
{
    public ChipSection(CompiledFolder folder)
    {
        var chip = new ChipView(folder);
        DrawnRound?[] rounds =
        [
            DrawnRound.Of(folder, MemoryNames.Z).FirstOrDefault(),
            .. folder.Experiments.Contains(MeasurementNames.Z) ? DrawnRound.Of(folder, MeasurementNames.Z) : [],
        ];
        IEnumerable<XElement> steps = rounds.SelectMany((round, number) => (round?.Steps ?? []).Select((step, index) =>
            GateMarks.Of(step, chip.Frame).With("id", $"step-{number}-{index}").With("class", "gates")));
        chip.Root.Add(Markup.Group(steps, Markup.Group().With("id", "marks")).With("id", "overlay").Moved(chip.Corner));
        Picture = Drawings.TextOf(chip.Root.With("id", "chip").With("role", "img").With("aria-label", "The chip"));
        Data = new NetworkData(folder).ToJson(chip, rounds);
    }

    /// <summary>An inline SVG element.</summary>
    public string Picture { get; }

    public string Data { get; }
}
