using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;

namespace FpnCompiler.Codes.Formats;

/// <summary>
/// Named matrices in text: <c>Hx = [1 1; ...];</c> as MATLAB, GAP and Python write them, or rows under a heading such
/// as <c>Hx:</c>. Nothing is run, so a matrix that is computed or changed later is refused.
/// </summary>
internal static partial class MatrixScript
{
    private const string Computed =
        "is computed here, and programs are not run; write out its entries, or save it as .mat or .npz";

    /// <summary>Whether a text assigns a matrix, or has several headings. One heading alone is a title.</summary>
    public static bool Matches(TextLine[] head, IEnumerable<TextLine> lines)
    {
        IEnumerable<TextLine> untitled = head.Where(line => !CodeText.IsParameters(line)).SelectMany(Statements);
        string[] remainders = [.. untitled.Select(line => Start(line)?.Remainder).OfType<string>()];
        return remainders.Any(remainder => remainder.Length > 0)
            || (remainders.Length > 0 && lines.Count(line => Start(line) is not null) > 1);
    }

    /// <summary>Returns the one matrix, or adds a whole code to the draft and returns null.</summary>
    public static MatrixFile? Read(IEnumerable<TextLine> lines, CodeDraft draft)
    {
        OrderedDictionary<string, List<TextLine>> matrices = [];
        List<TextLine>? open = null;
        foreach (TextLine line in lines.SelectMany(Statements))
        {
            Match target = Target().Match(line.Text);
            string name = target.Groups["name"].Value;
            if (CodeText.IsParameters(line) && matrices.Count == 0)
            {
                line.SkipAsTitle(draft);
            }
            else if (Start(line) is { } start)
            {
                open = [new TextLine(line.Place, start.Remainder)];
                Define(start.Name, open, line);
            }
            else if (target.Groups["copy"].Success && matrices.TryGetValue(target.Groups["copy"].Value, out open))
            {
                Define(name, open, line);
                open = null;
            }
            else if (target.Success && (matrices.ContainsKey(name) || MatrixName.Parse(name) is { IsTelling: true }))
            {
                throw line.Error($"{name} {Computed}");
            }
            else if (!target.Success && (!Words().IsMatch(line.Text) || DenseText.Resembles(line)))
            {
                open?.Add(line);
                if (open is null && line.Fields.Length > 0)
                {
                    throw line.Error("this row belongs to no matrix; start one with a line such as 'Hx = ['");
                }
            }
            else
            {
                // Column labels may stand between a heading and its rows.
                open = open is [{ Text.Length: 0 }] ? open : null;
                line.SkipAsTitle(draft);
            }
        }

        return NamedMatrices.Read(
            [.. matrices.Select(one => new NamedMatrix(one.Key, () => Matrix(one.Key, one.Value)))], draft);

        void Define(string name, List<TextLine> rows, TextLine line)
        {
            if (!matrices.TryAdd(name, rows))
            {
                throw line.Error($"{name} is given twice");
            }
        }
    }

    private static IEnumerable<TextLine> Statements(TextLine line) =>
        line.Text.Contains('=') && NextStatement().Split(line.Text) is [_, _, ..] statements
            ? statements.Select(text => new TextLine(line.Place, text))
            : [line];

    // The name, and what follows it and any conversions such as "sparse(" or "np.array(".
    private static (string Name, string Remainder)? Start(TextLine line)
    {
        if (Assignment().Match(line.Text) is { Success: true } assignment)
        {
            return (assignment.Groups["name"].Value, line.Text[assignment.Length..]);
        }

        string heading = line.Fields is [string only] ? only.TrimEnd(':') : "";
        return MatrixName.Parse(heading) is null ? null : (heading, "");
    }

    private static MatrixFile Matrix(string name, List<TextLine> lines)
    {
        int depth = 0;
        foreach (TextLine line in lines)
        {
            foreach ((int i, char c) in line.Text.Index())
            {
                depth += c == '[' ? 1 : c == ']' ? -1 : 0;
                if (c == ']' && depth == 0 && !Ending().IsMatch(line.Text.AsSpan(i + 1)))
                {
                    throw line.Error($"{name} {Computed}");
                }
            }
        }

        return depth == 0
            ? DenseText.Read(lines, lines[0].Place)
            : throw lines[0].Error($"the brackets of {name} do not match; the file may be cut short");
    }

    [GeneratedRegex(@"^\s*(?<name>[A-Za-z][\w.]*)\s*:?=\s*"
        + @"((\w+\.)*(sparse|logical|double|u?int8|gf|GF2|(as)?array|[Mm]atrix|cs[rc]_(matrix|array))\(\s*)*"
        + @"(GF\(2\),\s*|Bool)?(?=\[|$)")]
    private static partial Regex Assignment();

    // Any statement that sets a variable or a part of one.
    [GeneratedRegex(@"^\s*(?<name>[A-Za-z][\w.]*)\s*([(\[][^=]*)?[:+*^|&-]?=(\s*(?<copy>[A-Za-z][\w.]*)[;\s]*$)?")]
    private static partial Regex Target();

    [GeneratedRegex(@"^\s*\p{L}")]
    private static partial Regex Words();

    [GeneratedRegex(@"^[\s);,]*$")]
    private static partial Regex Ending();

    [GeneratedRegex(@"(?<=;)(?=\s*[A-Za-z][\w.]*\s*(?:\([^()]*\)\s*)?:?=)")]
    private static partial Regex NextStatement();
}
