using FpnCompiler.Codes;
using FpnCompiler.Design.Fused;
using FpnCompiler.Networks;

namespace FpnCompiler.Tests.Design.Fused;

public class SharedFlagErrorsTests
{
    /// <summary>
    /// Shor's code on blocks of four, with one more Z check on the first block. X on that block is a lightest logical,
    /// and each half has a flag that the Z check shares with an X check.
    /// </summary>
    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void ARootWithTwoSharedFlagsOpenHidesAHookErrorOnEach(bool opensBoth, bool keepsDistance)
    {
        const int FirstHalf = 20;
        const int SecondHalf = 21;
        IEnumerable<Check> withinBlocks =
            Enumerable.Range(0, 12).Where(qubit => qubit % 4 < 3).Select(q => new Check(Basis.Z, [q, q + 1]));
        var code = CssCode.Create("blocks", 12,
        [
            new Check(Basis.X, [0, 1, 2, 3, 4, 5, 6, 7]),
            new Check(Basis.X, [0, 1, 2, 3, 8, 9, 10, 11]),
            new Check(Basis.Z, [0, 1, 2, 3]),
            .. withinBlocks,
        ]);
        Gadget[] gadgets =
        [
            Star(0, Basis.X, root: 12, [(FirstHalf, 0), (22, 4), (23, 2), (24, 6)], opensAll: true),
            Star(1, Basis.X, root: 13, [(25, 0), (26, 8), (SecondHalf, 2), (27, 10)], opensAll: true),
            Star(2, Basis.Z, root: 14, [(FirstHalf, 0), (SecondHalf, 2)], opensBoth),
        ];
        var network = new Network(code, [.. Enumerable.Range(0, code.N)], [.. gadgets]);
        Assert.Equal(keepsDistance, SharedFlagErrors.KeepDistance(network, Basis.X, effort: 1));
    }

    /// <summary>Each flag touches a qubit and the next. The root opens all before it closes any, or not.</summary>
    private static Gadget Star(int check, Basis basis, int root, (int Flag, int Qubit)[] flags, bool opensAll)
    {
        var gadget = new Gadget(
            check, basis, (int)basis, root,
            [.. flags.Select(f => new Link(root, f.Flag))],
            [.. flags.SelectMany(f => new Contact[] { new(f.Flag, f.Qubit), new(f.Flag, f.Qubit + 1) })]);
        GateOrder OrderOf(int ancilla) =>
            GateOrder.Exactly([.. gadget.MovesOf(ancilla).OrderBy(move => opensAll ? 0 : move.Far)]);
        return gadget with { Orders = [.. gadget.Ancillas.Select(OrderOf)] };
    }
}
