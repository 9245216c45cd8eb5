using System.Text.RegularExpressions;

namespace FpnCompiler.Targets.Import;

/// <summary>What the columns of an edge list hold, as told from their names.</summary>
/// <param name="Names">Every column's name.</param>
/// <param name="Qubits">The two columns of qubits, or the one that holds both.</param>
/// <param name="Figures">The columns that may be the couplers' error or fidelity.</param>
/// <param name="Unknown">The other columns whose names say nothing.</param>
/// <param name="Evidence">How many of the qubits' and figures' columns have a telling name.</param>
internal sealed partial record EdgeColumns(string[] Names, int[] Qubits, int[] Figures, int[] Unknown, int Evidence)
{
    private enum Role
    {
        Unknown,
        Qubit,
        Pair,
        Error,
        Fidelity,
        Other,
    }

    /// <summary>Null if the names do not show where the qubits are.</summary>
    public static EdgeColumns? Of(string[] names)
    {
        Role[] roles = [.. names.Select(RoleOf)];
        int[] With(params Role[] wanted) =>
            [.. Enumerable.Range(0, roles.Length).Where(i => wanted.Contains(roles[i]))];

        int[]? qubits = With(Role.Qubit) is [_, _] named ? InOrderOfGate(named, names)
            : With(Role.Pair) is [_] pair ? pair
            : With(Role.Qubit, Role.Unknown) is [_, _] left ? left
            : null;
        if (qubits is null)
        {
            return null;
        }

        int[] figures = With(Role.Error) is [_, ..] errors ? errors : With(Role.Fidelity);
        int evidence = qubits.Count(column => roles[column] != Role.Unknown) + Math.Min(figures.Length, 1);
        return new EdgeColumns(names, qubits, figures, [.. With(Role.Unknown).Except(qubits)], evidence);
    }

    public static bool IsFidelity(string name) => RoleOf(name) == Role.Fidelity;

    /// <summary>The columns of fidelities that are not among the figures, as a column of errors is there too.</summary>
    public IEnumerable<int> OtherFidelities() =>
        Enumerable.Range(0, Names.Length).Where(i => IsFidelity(Names[i])).Except(Figures);

    // A coupler's first qubit has the earlier name in the alphabet (a, q1, source, control), but for src and start.
    private static int[] InOrderOfGate(int[] columns, string[] names) =>
    [
        .. columns.OrderBy(i => !names[i].Contains("src", StringComparison.OrdinalIgnoreCase)
                && !names[i].Contains("start", StringComparison.OrdinalIgnoreCase))
            .ThenBy(i => names[i], StringComparer.OrdinalIgnoreCase),
    ];

    private static Role RoleOf(string name)
    {
        string words = string.Join(' ', Word().Matches(name).Select(word => word.Value.ToLowerInvariant()));
        return words == "" || OtherName().IsMatch(words) ? Role.Other
            : ErrorName().IsMatch(words) ? Role.Error
            : FidelityName().IsMatch(words) ? Role.Fidelity
            : QubitName().IsMatch(words) ? Role.Qubit
            : PairName().IsMatch(words) ? Role.Pair
            : Role.Unknown;
    }

    // "czError_2" is cz, error and 2.
    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\d+")]
    private static partial Regex Word();

    // Row numbers, uncertainties, figures of single qubits, and other quantities, by their names or units.
    [GeneratedRegex(
        """
        ^((edge|coupler|row)\s)?(id|index|idx|no|nr|number|unnamed\s0)$
        | ^(gate|type|label|status)$
        | \b(fid|fidelity)\serr(or)?\b
        | \b(std\w*|standard|sigma|uncertainty|bar|readout|meas|measurement|single|1\sq|sx|t\s[12])\b
        | \b(length|duration|time|date|distance|frequency|notes?|comments?)\b
        | \b(leakage|k?hz|[mg]hz|ns|us|µs|μs)\b
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OtherName();

    [GeneratedRegex(@"error|infid|\berr\b|^(p|p 2|prob|probability|epg|1 f|1 fidelity)$")]
    private static partial Regex ErrorName();

    [GeneratedRegex(@"fidelit|\bfid\b|^f( cz| 2 q)?( percent)?$")]
    private static partial Regex FidelityName();

    [GeneratedRegex(
        """
        ^((q|qb|qubit|node|vertex|n|v)\s?)?
         ([012abijuv]|first|second|source|target|src|dst|from|to|control|ctrl|tgt|start|end)
         (\s(qubit|node))?(\s(id|index))?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex QubitName();

    [GeneratedRegex("^(qubits|(qubit )?pairs?|edges?|couplers?|coupling|connection|link)$")]
    private static partial Regex PairName();
}
