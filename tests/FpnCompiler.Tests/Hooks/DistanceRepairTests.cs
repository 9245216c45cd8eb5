using System.Numerics;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Tests.Hooks;

/// <summary>The loop by itself, over an editor that is plain enough to judge by brute force.</summary>
public sealed class DistanceRepairTests
{
    [Fact]
    public void ReorderingIsPreferredToAFlag()
    {
        var editor = new SplitEditor(CssCode.Load("surface-3"), mostAddedFlags: 1);
        Assert.Contains(2, Enum.GetValues<Basis>().Select(editor.Distance));
        Assert.Equal([0, 0], Repair(editor, 3));
        Assert.Equal([3, 3], Enum.GetValues<Basis>().Select(editor.Distance));
        Assert.Equal(0, editor.Flags);
    }

    [Fact]
    public void AFlagIsAddedWhereNoOrderIsSafe()
    {
        var editor = new SplitEditor(CssCode.Load("steane"), mostAddedFlags: 1);
        Assert.Equal([0, 0], Repair(editor, 3));
        Assert.Equal([3, 3], Enum.GetValues<Basis>().Select(editor.Distance));
        Assert.Equal(6, editor.Flags);
    }

    [Fact]
    public void WhatCannotBeRepairedIsReported()
    {
        var editor = new SplitEditor(CssCode.Load("steane"), mostAddedFlags: 0);
        Assert.Equal([1, 1], Repair(editor, 3));
        Assert.Equal([2, 2], Enum.GetValues<Basis>().Select(editor.Distance));
    }

    [Fact]
    public void AGoalAboveTheCodesDistanceFallsToIt()
    {
        var editor = new SplitEditor(CssCode.Load("surface-3"), mostAddedFlags: 1);
        Assert.Equal([2, 2], Repair(editor, 5));
        Assert.Equal(0, editor.Flags);
    }

    [Theory]
    [InlineData(false, 0b111, 3)]
    [InlineData(true, 0b011, 2)]
    public void ADataErrorJoinsTheHookBesideItUnlessTheEditorIsStepwise(bool stepwise, ulong error, int faults)
    {
        // In Shor's code the hook on qubits 0 and 1, with an error on qubit 2, is a logical operator.
        var editor = new OneHookEditor(stepwise);
        Assert.Equal(1, new DistanceRepair(Shor(block: 3), editor, effort: 1).Run(Basis.X, 3));
        Assert.Equal([new FaultRequirement(error, faults)], editor.Asked);
    }

    [Fact]
    public void OnlyStabilizersDetectAnErrorOfASubsystemCode()
    {
        CssCode code = CssCode.Load("bacon-shor-3");
        var model = new HookModel(code, Basis.X);
        Assert.True(model.LighterThan(3, 1_000_000).ProvenNone);

        // Some pairs of qubits trip gauge checks, and yet a third qubit makes them a dressed logical operator.
        ImmutableArray<int> qubits = [0, 4];
        model.AddGadget(0, qubits, [new HookError(0b11, [])]);
        Assert.All(model.LighterThan(3, 1_000_000).Found, found => Assert.Single(found.DataErrors));
        Assert.NotEmpty(model.LighterThan(3, 1_000_000).Found);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheDistanceLostIsTheOneByBruteForce(bool stepwise) => CsCheck.Gen.Int.ForAll(
        seed =>
        {
            var editor = new SplitEditor(CssCode.Load(seed % 2 == 0 ? "surface-4" : "toric-3"), 0, new Random(seed))
            {
                IsStepwise = stepwise,
            };
            int distance = editor.Code.DeclaredDistance!.Value;
            int[] lost = Repair(editor, distance);
            Assert.Equal(Enum.GetValues<Basis>().Select(basis => distance - editor.Distance(basis)), lost);
        },
        cases: 8);

    /// <summary>A check of weight 24 is past any table, and one of 66 past a machine word.</summary>
    [Theory]
    [InlineData(12)]
    [InlineData(33)]
    public void AGadgetTooLargeForATableIsRepaired(int block)
    {
        // Shor's code on 3 blocks: an X hook is harmless if it holds few qubits of each block.
        Network trees = Compiler.RunPass("trees", Compiler.FirstNetwork(Shor(block))).Network;
        Network repaired = Compiler.RunPass("repair", trees).Network;

        // The logical operators that a gadget can leave by itself are its two blocks.
        int Least(Network network) => network.Gadgets.Where(gadget => gadget.Basis == Basis.X).Min(gadget =>
            new FaultCut(gadget)
                .Faults(HookErrors.MaskOf([.. gadget.Contacts.Select(c => c.Data)], q => q / block == 1)));
        Assert.True(Least(repaired) > Least(trees), $"{Least(trees)} faults before, and {Least(repaired)} after");
    }

    private static CssCode Shor(int block)
    {
        IEnumerable<Check> pairs =
            Enumerable.Range(0, 3 * block).Where(q => q % block > 0).Select(q => new Check(Basis.Z, [q - 1, q]));
        IEnumerable<Check> blocks =
            Enumerable.Range(0, 2).Select(i => new Check(Basis.X, [.. Enumerable.Range(i * block, 2 * block)]));
        return CssCode.Create("shor", 3 * block, pairs.Concat(blocks));
    }

    private static int[] Repair(SplitEditor editor, int distance)
    {
        var repair = new DistanceRepair(editor.Code, editor, effort: 1);
        return [.. Enum.GetValues<Basis>().Select(basis => repair.Run(basis, distance))];
    }

    /// <summary>A check on the first six qubits, with a hook on the first two that no change removes.</summary>
    private sealed class OneHookEditor(bool stepwise) : IGadgetEditor
    {
        private const ulong Hook = 0b11;

        public List<FaultRequirement> Asked { get; } = [];

        public int MostAddedFlags => 0;

        public bool IsStepwise => stepwise;

        public IEnumerable<int> Risky(Basis basis) => [0];

        public ImmutableArray<int> Qubits(int gadget) => [0, 1, 2, 3, 4, 5];

        public IEnumerable<HookError> SingleFaults(int gadget) => [new HookError(Hook, [])];

        public int Faults(int gadget, BigInteger error) => 1 + (int)BigInteger.PopCount(error ^ Hook);

        public bool TryMeet(int gadget, FaultRequirement[] requirements, int addedFlags)
        {
            Asked.AddRange(requirements);
            return false;
        }
    }

    /// <summary>
    /// A check of weight 4 touches its first qubit and one other first, or else has a flag and no hook.
    /// </summary>
    private sealed class SplitEditor(CssCode code, int mostAddedFlags, Random? random = null) : IGadgetEditor
    {
        private const ulong Flagged = 0;
        private static readonly ulong[] Splits = [0b0011, 0b0101, 0b1001];

        private readonly ulong[] hooks = [.. code.Checks.Select(_ => Splits[random?.Next(Splits.Length) ?? 0])];

        public CssCode Code => code;

        public int Flags => hooks.Count(hook => hook == Flagged);

        public int MostAddedFlags => mostAddedFlags;

        public bool IsStepwise { get; init; }

        public IEnumerable<int> Risky(Basis basis) => Enumerable.Range(0, hooks.Length)
            .Where(check => code.Checks[check].Basis == basis && Qubits(check).Length == 4 && hooks[check] != Flagged);

        public ImmutableArray<int> Qubits(int gadget) => code.Checks[gadget].Qubits;

        public IEnumerable<HookError> SingleFaults(int gadget) => [new HookError(hooks[gadget], [])];

        public int Faults(int gadget, BigInteger error) => FaultsWith(hooks[gadget], error);

        public bool TryMeet(int gadget, FaultRequirement[] requirements, int addedFlags)
        {
            ulong[] fitting = [.. (addedFlags == 0 ? Splits : [Flagged])
                .Where(hook => requirements.All(needed => FaultsWith(hook, needed.Error) >= needed.Faults))];
            hooks[gadget] = fitting.FirstOrDefault(hooks[gadget]);
            return fitting.Length > 0;
        }

        /// <summary>
        /// Breadth-first search for the fewest data errors and hooks that make an undetected logical error.
        /// </summary>
        public int Distance(Basis basis)
        {
            static int Mask(IEnumerable<int> qubits) => qubits.Sum(qubit => 1 << qubit);
            static bool Flips(int error, ImmutableArray<int> qubits) =>
                BitOperations.PopCount((uint)(error & Mask(qubits))) % 2 == 1;
            int[] faults =
            [
                .. Enumerable.Range(0, code.N).Select(qubit => 1 << qubit),
                .. Risky(basis).Select(check => Mask(HookErrors.Select(Qubits(check), hooks[check]))),
            ];
            bool IsLogical(int error) => code.Logicals(basis.Dual()).Any(logical => Flips(error, logical))
                && !code.Checks.Any(check => check.Basis != basis && Flips(error, check.Qubits));

            int count = 0;
            for (HashSet<int> errors = [0]; !errors.Any(IsLogical); count++)
            {
                errors = [.. errors.SelectMany(error => faults.Select(fault => error ^ fault))];
            }

            return count;
        }

        private static int FaultsWith(ulong hook, BigInteger error) =>
            Math.Min(HookErrors.Weight(error, 4), 1 + HookErrors.Weight(error ^ hook, 4));
    }
}
