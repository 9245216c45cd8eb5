using FpnCompiler.Codes;

namespace FpnCompiler.Design.Passes;

/// <summary>
/// The checks that one tree of ancillas can measure in turn: a lone check, or an X and a Z check of one support.
/// </summary>
/// <param name="Qubits">The support, ascending.</param>
/// <param name="Checks">Indices into the code's checks, X first.</param>
internal sealed record Face(ImmutableArray<int> Qubits, ImmutableArray<int> Checks)
{
    /// <summary>The checks with twins joined, in the order of their first checks.</summary>
    public static ImmutableArray<Face> Merged(CssCode code) =>
    [
        .. code.Checks.Index()
            .GroupBy(entry => string.Join(' ', entry.Item.Qubits))
            .SelectMany(same => same.GroupBy(entry => entry.Item.Basis).SelectMany(basis => basis.Index())
                .GroupBy(e => e.Index, e => e.Item))
            .Select(twins => new Face(twins.First().Item.Qubits, [.. twins.Select(entry => entry.Index)]))
            .OrderBy(face => face.Checks[0]),
    ];
}
