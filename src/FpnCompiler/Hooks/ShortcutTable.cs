using System.Numerics;

namespace FpnCompiler.Hooks;

/// <summary>
/// For one gadget, the fewest faults that leave each error on its data qubits with each pattern of flags. A state is a
/// mask with the data qubits in the low bits and the flags above; errors that differ by the check itself are one state.
/// </summary>
internal sealed class ShortcutTable
{
    /// <summary>The most data qubits and flags, together, for which a table is kept.</summary>
    public const int MaxBits = 17;

    private readonly int weight;
    private readonly byte[] faults;

    /// <summary>A table of single data errors and flag flips alone.</summary>
    public ShortcutTable(int weight, int flags)
    {
        this.weight = weight;
        faults = new byte[1 << (weight + flags - 1)];
        for (int index = 0; index < faults.Length; index++)
        {
            faults[index] =
                (byte)(Weight((index << 1) & DataMask) + BitOperations.PopCount((uint)index >> (weight - 1)));
        }
    }

    private int DataMask => (1 << weight) - 1;

    public int this[int state] => faults[Index(state)];

    /// <summary>Adds a fault, and says whether any state now takes fewer faults.</summary>
    public bool Add(int hook)
    {
        int step = Index(hook);
        if (faults[step] <= 1)
        {
            return false;
        }

        for (int index = 0; index < faults.Length; index++)
        {
            faults[index] = (byte)Math.Min(faults[index], faults[index ^ step] + 1);
        }

        return true;
    }

    /// <summary>Whether adding this fault would let no unflagged error take fewer faults.</summary>
    public bool IsHarmless(int hook)
    {
        int step = Index(hook);
        return Enumerable.Range(0, 1 << (weight - 1)).All(index => faults[index] <= faults[index ^ step] + 1);
    }

    /// <summary>
    /// The unflagged errors that take fewer faults than their weight, but for those that are a smaller one plus a data
    /// error.
    /// </summary>
    public IEnumerable<Shortcut> Shortcuts()
    {
        for (int error = 2; error < DataMask; error += 2)
        {
            if (this[error] < Weight(error)
                && !Enumerable.Range(0, weight).Any(qubit => this[error ^ (1 << qubit)] < this[error]))
            {
                yield return new Shortcut(error, this[error], Weight(error) - this[error]);
            }
        }
    }

    private int Weight(int error) => HookErrors.Weight(error, weight);

    private int Index(int state) => ((state & 1) == 0 ? state : state ^ DataMask) >> 1;
}

/// <summary>A data error that a gadget can leave, with no flag raised, in fewer faults than its weight.</summary>
internal readonly record struct Shortcut(BigInteger Error, int Faults, int Saving)
{
    /// <summary>
    /// A rough measure of harm: each saved fault opens far more logical errors, and lone faults are common.
    /// </summary>
    public double Risk => (1 << (2 * Saving)) * (Faults == 1 ? 4 : 1);
}
