using System.Text.Json;
using CsCheck;

namespace FpnCompiler.Experiments.Tests.Results;

public class ResultTableTests
{
    [Fact]
    public void EveryCellFitsATerminal() => Gen.Select(Gen.Int[60, 200], Gen.Int[1, 40], Gen.Int[1, 5]).ForAll(
        drawn =>
        {
            (int width, int nameLength, int count) = drawn;
            TaskResult[] results =
                [.. Enumerable.Range(1, count).Select(i => Task(new string('c', nameLength) + (i % 2), $"t{i % 3}", i))];
            string table = ResultTable.Format(results, width);
            Assert.All(table.Split('\n'), line => Assert.InRange(line.Length, 0, width));
            Assert.All(
                ResultTable.Columns(results).SelectMany(column => column.Cells), cell => Assert.Contains(cell, table));
        },
        cases: 40);

    [Fact]
    public void PipedOutputHasOneLineForEachTask() => Assert.Equal(
        [
            "code  strategy  basis  p      rounds  decoder  shots  errors  block rate [95%]            over k                      "
                + "per round                 per round (sinter)",
            "c     fast      x      0.001  25      mwpm     1,000  300     3.00e-1 [2.72e-1, 3.29e-1]  3.00e-1 [2.72e-1, 3.29e-1]  "
                + "1.42e-2 [1.3e-2, 1.6e-2]  1.80e-2 [1.5e-2, 2.1e-2]",
            "",
        ],
        ResultTable.Format([Task("c", "paper", 1)]).Split('\n'));

    [Fact]
    public void RowsAreToldApartByTargetOrElseById()
    {
        Assert.Matches("(?s)target.* a .* b ", ResultTable.Format([Task("c", "a", 1), Task("c", "b", 1)]));
        Assert.Matches(
            "(?s)strong id.* one .* two ",
            ResultTable.Format([Task("c", "a", 1) with { Id = "one" }, Task("c", "a", 1) with { Id = "two" }]));
    }

    private static TaskResult Task(string code, string target, int scale) => Toys.Result(
        1000L * scale,
        300,
        JsonSerializer.Serialize(
            new { code, strategy = "fast", target, basis = "x", p = 0.001 * scale, rounds = 25, k = 1 }));
}
