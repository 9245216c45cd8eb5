using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes.Drafts;
using FpnCompiler.Codes.Formats;
using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>Hx = [H1 ⊗ I | I ⊗ H2'] and Hz = [I ⊗ H2 | H1' ⊗ I] (Tillich and Zémor).</summary>
internal sealed class HypergraphProductFamily() : CodeFamily("hypergraph-product", "h1", "h2")
{
    public override IEnumerable<NamedCode> Members =>
        [new("hgp-58", (58, 16, 3, 3), place => Draft(Hamming, Hamming, place))];

    private static SparseMatrix Hamming => new(7, [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]]);

    public override CodeDraft Read(YamlValue spec, CodeDraft file)
    {
        SparseMatrix h1 = Matrix(spec["h1"]);
        return Draft(h1, spec.Optional("h2") is { } second ? Matrix(second) : h1, spec["h1"].Place);

        SparseMatrix Matrix(YamlValue value) =>
            IndexLists.Resolve([CodeFile.ReadMatrix(value, file)], file)[0].ToSparse();
    }

    private static CodeDraft Draft(SparseMatrix h1, SparseMatrix h2, Place place)
    {
        (int n1, int m1, int n2, int m2) = (h1.ColumnCount, h1.RowCount, h2.ColumnCount, h2.RowCount);
        int n = CodeLimits.RequireQubits(((long)n1 * n2) + ((long)m1 * m2), place);
        IEnumerable<Check> x =
            from row in Enumerable.Range(0, m1)
            from bit in Enumerable.Range(0, n2)
            let left = h1[row].ToArray().Select(i => Left(i, bit))
            select new Check(Basis.X, [.. left, .. h2.Transposed[bit].ToArray().Select(j => Right(row, j))]);
        IEnumerable<Check> z =
            from bit in Enumerable.Range(0, n1)
            from row in Enumerable.Range(0, m2)
            let left = h2[row].ToArray().Select(j => Left(bit, j))
            select new Check(Basis.Z, [.. left, .. h1.Transposed[bit].ToArray().Select(i => Right(i, row))]);
        return CodeDraft.Of("", n, x.Concat(z), place);

        int Left(int i, int j) => (i * n2) + j;
        int Right(int i, int j) => (n1 * n2) + (i * m2) + j;
    }
}
