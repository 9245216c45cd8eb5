using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>What one file holds: a whole code, one matrix, or a spec. The content tells the format if it can.</summary>
/// <param name="Draft">The code; if there is a matrix or a spec, only the file's name and warnings.</param>
/// <param name="Matrix">The matrix, or null.</param>
/// <param name="Spec">The YAML or JSON document, or null.</param>
internal sealed partial record CodeFile(CodeDraft Draft, MatrixFile? Matrix = null, YamlValue? Spec = null)
{
    public static CodeFile Read(string path) => Read(InputFile.ReadBytes(path, CodeLimits.FileBytes), path);

    public static CodeFile Read(byte[] bytes, string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        var binary = new CodeDraft(name, new Place(path));
        return bytes switch
        {
            _ when NumpyArray.Matches(bytes) => new(binary, new NumpyArray(bytes, binary.Place).ToMatrix()),
            _ when NumpyArchive.Matches(bytes) => new(binary, NumpyArchive.Read(bytes, binary)),
            _ when MatlabFile.Matches(bytes, path) => new(binary, MatlabFile.Read(bytes, binary)),
            _ => ReadText(InputFile.Decode(bytes, path), new CodeDraft(name, new Place(path, 1))),
        };
    }

    /// <summary>Reads a file that must hold one matrix. Its warnings go to <paramref name="draft"/>.</summary>
    public static MatrixFile ReadMatrix(string path, CodeDraft draft)
    {
        CodeFile file = Read(path);
        draft.Warnings.AddRange(file.Draft.Warnings);
        return file.Matrix
            ?? throw new InputException(new Place(path), "this is a whole code, and one matrix is needed");
    }

    /// <summary>A matrix in a spec, given by its rows or by a path.</summary>
    public static MatrixFile ReadMatrix(YamlValue value, CodeDraft draft) =>
        value.IsScalar ? ReadMatrix(PathOf(value), draft) : DenseText.Read(value);

    /// <summary>A path in a spec, which starts from the spec's folder.</summary>
    public static string PathOf(YamlValue value) =>
        Path.Combine(Path.GetDirectoryName(value.Place.Source) ?? "", value.AsString());

    private static CodeFile ReadText(string text, CodeDraft draft)
    {
        string path = draft.Place.Source;
        if (MatrixMarket.Matches(text))
        {
            return new(draft, MatrixMarket.Read(text, path, draft));
        }

        string extension = Path.GetExtension(path).ToLowerInvariant();
        bool yaml = extension is ".yaml" or ".yml";
        bool json = !yaml && (extension == ".json" || JsonStart().IsMatch(text));
        if (!json && !yaml && !CodeText.Head(text, path).Any(line => SpecLine().IsMatch(line.Text)))
        {
            return new(draft, CodeText.Read(text, extension, draft));
        }

        if (text.Length > CodeLimits.SpecBytes)
        {
            throw new InputException(
                new Place(path),
                $"the file is larger than the limit of {CodeLimits.SpecBytes} bytes for YAML and JSON");
        }

        YamlValue root = json ? YamlValue.ParseJson(text, path) : YamlValue.Parse(text, path);
        return root.IsList && root.Items is [{ IsList: true }, ..]
            ? new(draft, DenseText.Read(root))
            : new(draft, Spec: root);
    }

    // Not hx or hz, which may head a matrix in plain text. A dictionary as Python prints it is YAML.
    [GeneratedRegex("^[{ ]*(checks|gauges|family|formatVersion):|^[{]'")]
    private static partial Regex SpecLine();

    [GeneratedRegex("""^\s*\{\s*"[^"]""")]
    private static partial Regex JsonStart();
}
