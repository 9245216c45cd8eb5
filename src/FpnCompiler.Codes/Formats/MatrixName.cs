namespace FpnCompiler.Codes.Formats;

/// <summary>What the rows of a matrix are.</summary>
internal enum MatrixRole
{
    Checks,
    Gauges,
    Logicals,
}

/// <summary>What a name such as <c>Hx</c>, <c>H_X</c>, <c>x_stabilizers</c> or <c>lz</c> says of a matrix.</summary>
/// <param name="Role">What the rows are.</param>
/// <param name="Basis">Their basis.</param>
/// <param name="Stem">The name without its basis.</param>
internal sealed record MatrixName(MatrixRole Role, Basis Basis, string Stem)
{
    // In order of preference. G is last: it stands for stabilizers, gauge operators or a normalizer, by the author.
    private static readonly string[][] Stems =
    [
        ["h", "check", "stab", "pcm", "paritycheck", "parity", "generator", "q", "s", "", "g"],
        ["gauge"],
        ["logical", "l", "log", "observable"],
    ];

    /// <summary>Lower for the name to prefer, where several have one role and basis.</summary>
    public int Preference => Array.IndexOf(Stems[(int)Role], Stem);

    /// <summary>Whether the name can hardly mean anything but checks or gauge operators, as a bare x can.</summary>
    public bool IsTelling => Role != MatrixRole.Logicals && Stem.Length > 0;

    /// <summary>The meaning of a name in any case and with any punctuation; null if it has none.</summary>
    public static MatrixName? Parse(string name)
    {
        // A field of a structure is named by its last part. The x of "matrix" and the z of "stabilizer" are no basis.
        string letters = string.Concat(name[(name.LastIndexOf('.') + 1)..].Where(char.IsLetterOrDigit))
            .ToLowerInvariant().Replace("matrix", "").Replace("stabilizer", "stab").Replace("stabiliser", "stab")
            .Replace("operators", "").Replace("operator", "").Replace("ops", "");
        int at = letters.IndexOfAny(['x', 'z']);
        if (at < 0)
        {
            return null;
        }

        string stem = letters.Remove(at, 1);
        stem = stem.Length > 2 && stem.EndsWith('s') ? stem[..^1] : stem;
        int role = Array.FindIndex(Stems, stems => stems.Contains(stem));
        return role < 0 ? null : new MatrixName((MatrixRole)role, letters[at] == 'x' ? Basis.X : Basis.Z, stem);
    }
}
