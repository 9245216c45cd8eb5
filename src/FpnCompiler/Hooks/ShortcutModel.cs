using System.Numerics;
using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Algorithms.Distance;
using FpnCompiler.Codes;

namespace FpnCompiler.Hooks;

/// <summary>
/// As <see cref="HookModel"/>, but with no flags: a gadget is its shortcuts, each weighing as many faults as it takes.
/// That makes a far smaller search where gadgets have many flags. The errors come in orbits under symmetries of the
/// code and its gadgets, and the exhaustive search starts once in each.
/// </summary>
/// <param name="code">The code.</param>
/// <param name="basis">The type of the errors.</param>
/// <param name="qubitOrbits">The code's qubits, in their orbits.</param>
internal sealed class ShortcutModel(CssCode code, Basis basis, int[][] qubitOrbits) : IErrorModel
{
    private const int MostSets = 256;
    private const int SetsPerOrbit = 16;

    // Guessing goes in turns, so that it can end soon after its first finds.
    private const int GuessingTurns = 16;

    private readonly List<(GadgetError Shortcut, int[] Qubits, int Faults)> shortcuts = [];
    private readonly List<int[]> orbits = [];

    public int HookCount => shortcuts.Count;

    /// <summary>Whether shortcuts were left out, so that finding no error proves nothing.</summary>
    public bool IsPartial { get; set; }

    /// <summary>Adds a shortcut's images under all the symmetries, each with the qubits that it flips.</summary>
    public void AddOrbit(IReadOnlyList<(GadgetError Shortcut, int[] Qubits)> images, int faults)
    {
        orbits.Add([.. Enumerable.Range(code.N + shortcuts.Count, images.Count)]);
        shortcuts.AddRange(images.Select(image => (image.Shortcut, image.Qubits, faults)));
    }

    public (ImmutableArray<LightLogical> Found, bool ProvenNone) LighterThan(int weight, long work)
    {
        FaultMatrix matrix = Matrix();
        var budget = new WorkBudget(work);
        Dictionary<ulong, int[]> found = [];
        LogicalSink KeepUpTo(int most) => set =>
        {
            found.TryAdd(SplitMix.HashOfSet(set), set);
            return found.Count < MostSets ? most : 0;
        };

        // An error of data qubits alone is least likely to be light, so their orbits go last, with all else barred.
        IExhaustiveSearch exhaustive = matrix.IsGraph
            ? new GraphSearch(matrix, budget)
            : new ClusterSearch(matrix, budget) { Orbits = [.. orbits, .. qubitOrbits] };
        long stop = budget.Share(2);
        bool isComplete = true;
        for (int most = 1; most < weight && isComplete && found.Count < MostSets; most++)
        {
            isComplete = exhaustive.Run(most, SetsPerOrbit, stop, KeepUpTo(most));
        }

        if (!isComplete)
        {
            var guessing = new InformationSetSearch(matrix, budget);
            while (found.Count == 0 && budget.Spend(1))
            {
                guessing.Run(weight - 1, budget.Used + (work / GuessingTurns), KeepUpTo(weight - 1));
            }
        }

        LightLogical Split(int[] set) => new(
            [.. set.Where(c => c < code.N)],
            [.. set.Where(c => c >= code.N).Select(c => shortcuts[c - code.N].Shortcut)]);
        bool provenNone = isComplete && found.Count == 0 && !IsPartial;
        return ([.. found.Values.OrderBy(set => set.Sum(matrix.Weight)).Select(Split)], provenNone);
    }

    /// <summary>
    /// How many errors below a weight would use a shortcut and trip no detector, if syndromes fell at random. It is
    /// far above 1 in a code whose distance is near the Gilbert-Varshamov bound, where such errors are hard to find.
    /// </summary>
    public double ExpectedByChance(int weight)
    {
        // The number of sets of each weight.
        var sets = new BigInteger[weight];
        sets[0] = 1;
        BigInteger CountWith(IEnumerable<int> weights)
        {
            foreach (int added in weights)
            {
                for (int total = weight - 1; total >= added; total--)
                {
                    sets[total] += sets[total - added];
                }
            }

            return sets.Aggregate(BigInteger.Add);
        }

        BigInteger ofDataAlone = CountWith(Enumerable.Repeat(1, code.N));
        BigInteger withShortcuts = CountWith(shortcuts.Select(shortcut => shortcut.Faults)) - ofDataAlone;
        int syndromeBits = new Elimination(code.StabilizerMatrix(basis.Dual())).Rank;
        return double.Exp2(BigInteger.Log(withShortcuts, 2) - syndromeBits);
    }

    private FaultMatrix Matrix()
    {
        ILookup<int, int> detectorsAt = HookModel.DetectorsAt(code, basis);
        ILookup<int, int> observablesAt = Supports.ByQubit(code.Logicals(basis.Dual()));
        var matrix = new FaultMatrix(code.Stabilizers.Length, code.K);
        for (int qubit = 0; qubit < code.N; qubit++)
        {
            ImmutableArray<int> detectors = Supports.Flipped(detectorsAt, [qubit]);
            matrix.Add(detectors.AsSpan(), Supports.Flipped(observablesAt, [qubit]).AsSpan());
        }

        // A heavy check has very many shortcuts, so their columns are summed in place.
        int[] sum = new int[matrix.DetectorCount + matrix.ObservableCount];
        int[] next = new int[sum.Length];
        foreach ((_, int[] qubits, int faults) in shortcuts)
        {
            int length = 0;
            foreach (int qubit in qubits)
            {
                length = FaultMatrix.Xor(sum.AsSpan(0, length), matrix[qubit], next);
                (sum, next) = (next, sum);
            }

            matrix.Add(sum.AsSpan(0, length), faults);
        }

        return matrix;
    }
}
