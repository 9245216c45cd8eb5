using FpnCompiler.Codes.Drafts;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Formats;

/// <summary>A variable, array or key of a file. It is read only if it is needed.</summary>
internal sealed record NamedMatrix(string Name, Func<MatrixFile> Read);

/// <summary>Picks a code's matrices by name from those of a file.</summary>
internal static class NamedMatrices
{
    /// <summary>Returns the one matrix, or adds a whole code to the draft and returns null.</summary>
    public static MatrixFile? Read(NamedMatrix[] all, CodeDraft draft)
    {
        if (TryAddCode(all, draft))
        {
            return null;
        }

        NamedMatrix[] checks = Array.FindAll(all, one => MatrixName.Parse(one.Name) is { IsTelling: true });
        checks = checks.Length > 0 ? checks : Array.FindAll(all, one => one.Name is "H" or "h");
        if ((all.Length == 1 ? all : checks) is [NamedMatrix only])
        {
            return only.Read();
        }

        string names = string.Join(", ", all.Take(8).Select(one => Spelling.Quote(one.Name)));
        throw new InputException(draft.Place, all.Length == 0
            ? "the file holds no matrix"
            : $"it is not clear which of the arrays ({names}) are the checks; name them hx and hz");
    }

    /// <summary>Adds the checks, gauge operators and logical operators, if an X and a Z matrix are named.</summary>
    public static bool TryAddCode(NamedMatrix[] all, CodeDraft draft)
    {
        Dictionary<(MatrixRole Role, Basis Basis), NamedMatrix> chosen = Choose(all, draft);
        bool HasPair(MatrixRole role) => chosen.ContainsKey((role, Basis.X)) && chosen.ContainsKey((role, Basis.Z));
        if (!HasPair(MatrixRole.Checks) && !HasPair(MatrixRole.Gauges) && draft.Checks.Count == 0)
        {
            return false;
        }

        (MatrixRole Role, Basis Basis, MatrixFile? Matrix)[] read =
        [
            .. chosen.Select(one => (one.Key.Role, one.Key.Basis, Matrix: TryRead(one.Value, one.Key.Role, draft)))
                .Where(one => one.Matrix is not null),
        ];
        MatrixFile[] resolved = IndexLists.Resolve([.. read.Select(one => one.Matrix!)], draft);
        foreach (((MatrixRole role, Basis basis, _), MatrixFile matrix) in read.Zip(resolved))
        {
            CheckMatrices.Add(matrix, role, basis, draft);
        }

        draft.IsMatrixPair = HasPair(MatrixRole.Checks);
        return true;
    }

    // Lx may as well be the size of a lattice.
    private static MatrixFile? TryRead(NamedMatrix matrix, MatrixRole role, CodeDraft draft)
    {
        try
        {
            return matrix.Read();
        }
        catch (InputException e) when (role == MatrixRole.Logicals)
        {
            draft.WarnOnce(
                $"{Spelling.Quote(matrix.Name)} is passed over, as it holds no logical operators: {e.Cause}");
            return null;
        }
    }

    private static Dictionary<(MatrixRole Role, Basis Basis), NamedMatrix> Choose(NamedMatrix[] all, CodeDraft draft)
    {
        Dictionary<(MatrixRole Role, Basis Basis), NamedMatrix> chosen = [];
        List<string> passedOver = [];
        var named =
            from matrix in all
            let name = MatrixName.Parse(matrix.Name)
            where name is not null
            orderby name.Role, name.Basis, name.Preference
            select (matrix, name);
        foreach ((NamedMatrix matrix, MatrixName name) in named)
        {
            if (!chosen.TryAdd((name.Role, name.Basis), matrix))
            {
                string other = chosen[(name.Role, name.Basis)].Name;
                if (MatrixName.Parse(other) == name)
                {
                    string both = $"{Spelling.Quote(other)} and {Spelling.Quote(matrix.Name)}";
                    throw new InputException(draft.Place, $"{both} name the same matrix; keep one");
                }

                passedOver.Add(Spelling.Quote(matrix.Name));
            }
        }

        draft.WarnOf(
            passedOver, "these are passed over for better named ones (gauge operators are gauge_x and gauge_z)");
        return chosen;
    }
}
