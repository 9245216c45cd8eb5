using System.Text.RegularExpressions;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Formats;
using FpnCompiler.Codes.Specs;
using FpnCompiler.Files;

namespace FpnCompiler.Codes;

/// <summary>Turns what a user typed into a code: a catalog name, a file, or a pair of matrix files.</summary>
internal static partial class CodeLoader
{
    public static CssCode Load(string nameOrPath, string? zPath)
    {
        CodeFile file = CodeCatalog.Find(nameOrPath) is { } named ? new CodeFile(named) : ReadFile(nameOrPath);
        if (file.Matrix is not { } matrix)
        {
            return zPath is null
                ? file.Draft.Build()
                : throw new InputException(new Place(nameOrPath), "this is a whole code, so it takes no Z file");
        }

        if ((zPath ?? Partner(nameOrPath, 'x', 'z')) is { } z)
        {
            return Pair(matrix, CodeFile.ReadMatrix(z, file.Draft), file.Draft);
        }

        return Partner(nameOrPath, 'z', 'x') is { } x
            ? Pair(CodeFile.ReadMatrix(x, file.Draft), matrix, file.Draft)
            : Alone(matrix, file.Draft);
    }

    /// <summary>What a file holds, with a spec read into its draft.</summary>
    public static CodeFile Read(byte[] bytes, string path)
    {
        CodeFile file = CodeFile.Read(bytes, path);
        if (file.Spec is not { } spec)
        {
            return file;
        }

        CodeDraft draft = CodeSpec.Read(spec, file.Draft);
        if (InputFile.HasLegacyBytes(bytes) && !System.Text.Ascii.IsValid(draft.Name))
        {
            draft.Warnings.Add(
                $"{path}: the file is not UTF-8; as Windows-1252, the name is {Spelling.Quote(draft.Name)}");
        }

        return new CodeFile(draft);
    }

    private static CodeFile ReadFile(string path)
    {
        if (!Path.Exists(path) && !path.AsSpan().ContainsAny('/', '\\', '.'))
        {
            string hint = CodeCatalog.Nearest(path) is { } near
                ? $"did you mean '{near}'?"
                : "`fpnc codes list` shows the names";
            throw new InputException($"no code or file is named {Spelling.Quote(path)}; {hint}");
        }

        return Read(InputFile.ReadBytes(path, CodeLimits.FileBytes), path);
    }

    // The file beside this one whose name differs in one letter.
    private static string? Partner(string path, char from, char to)
    {
        int start = path.Length - Path.GetFileName(path).Length;
        string[] found =
        [
            .. Enumerable.Range(start, Path.GetFileNameWithoutExtension(path).Length)
                .Where(i => char.ToLowerInvariant(path[i]) == from)
                .Select(i => $"{path[..i]}{(char.IsUpper(path[i]) ? char.ToUpperInvariant(to) : to)}{path[(i + 1)..]}")
                .Where(File.Exists),
        ];
        return found.Length <= 1
            ? found.FirstOrDefault()
            : throw new InputException(
                new Place(path), $"its partner could be {string.Join(" or ", found)}; name the Z file with --hz");
    }

    // One matrix is a whole code if it is [X|Z]. Without the bar, it may as well be an Hx whose Hz is missing.
    private static CssCode Alone(MatrixFile matrix, CodeDraft draft)
    {
        bool namedAsHalf = HalfMark().IsMatch(draft.Name);
        if (matrix.HasBar && !namedAsHalf)
        {
            CheckMatrices.AddSymplectic(matrix, draft);
            return draft.Build();
        }

        string cause = $"this is one matrix ({matrix.RowCount} by {matrix.ColumnCount}), and no partner lies beside it "
            + "(hx and hz, QX and QZ, H_X and H_Z in the names); give the X file, and name the Z file with --hz";
        if (matrix.ColumnCount % 2 == 0 && !matrix.IsIndexLists && !namedAsHalf)
        {
            try
            {
                CheckMatrices.AddSymplectic(matrix, draft);
                draft.WarnOnce($"this matrix has no partner, so it is read as a whole code [X|Z] on {draft.N} qubits");
                CssCode code = draft.Build();
                if (Enum.GetValues<Basis>().All(basis => code.ChecksOf(basis).Any()))
                {
                    return code;
                }
            }
            catch (InputException e)
            {
                cause += $". Read as a whole code [X|Z], {e.Cause}";
            }
        }

        throw new InputException(new Place(draft.Place.Source), cause);
    }

    // An alist does not say which side is the qubits. Of the readings that make a code, the one with most is taken.
    private static CssCode Pair(MatrixFile x, MatrixFile z, CodeDraft file)
    {
        (MatrixFile X, MatrixFile Z)[] readings =
        [
            .. from xReading in Readings(x)
               from zReading in Readings(z)
               where xReading.ColumnCount == zReading.ColumnCount
               orderby xReading.ColumnCount descending
               select (xReading, zReading),
        ];
        List<CssCode> codes = [];
        InputException? failure = null;
        foreach ((MatrixFile xChecks, MatrixFile zChecks) in readings.DefaultIfEmpty((x, z)))
        {
            try
            {
                var draft = new CodeDraft(PairName(x.Place.Source), x.Place);
                draft.Warnings.AddRange(file.Warnings);
                CheckMatrices.AddPair(xChecks, zChecks, draft);
                codes.Add(draft.Build());
            }
            catch (InputException e)
            {
                failure ??= e;
            }
        }

        CssCode code = codes.FirstOrDefault() ?? throw failure!;
        bool plain = readings.Length < 2 || (codes.Count == 1 && code.N >= Math.Max(x.RowCount, x.ColumnCount));
        return plain
            ? code
            : code.WithWarning(
                $"{x.Place.Source}: an alist does not say which side is the qubits; "
                + $"it is read as [[{code.N},{code.K}]]");

        static MatrixFile[] Readings(MatrixFile matrix) =>
            matrix.MayBeTransposed ? [matrix, matrix.Transposed()] : [matrix];
    }

    // "toric_hx.txt" and "toric/hx.txt" both give "toric".
    private static string PairName(string xPath)
    {
        string name = BasisMark().Replace(Path.GetFileNameWithoutExtension(xPath), "", 1).Trim('_', '-', ' ', '.');
        return name.Length > 0 ? name : new FileInfo(xPath).Directory!.Name;
    }

    [GeneratedRegex("[_ .-]?(?<![A-Za-z])[HhQq]?_?[Xx](?![A-Za-z0-9])", RegexOptions.RightToLeft)]
    private static partial Regex BasisMark();

    // A name with a mark such as hx or QZ, and none of the other basis.
    [GeneratedRegex("^(?!.*x.*z)(?!.*z.*x)(.*[^a-z])?[hq]?_?[xz]([^a-z].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex HalfMark();
}
