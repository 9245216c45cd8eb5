using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Experiments.Hardware;

/// <summary>An outcome of the whole circuit, and how many shots gave it.</summary>
/// <param name="Ones">The bits of the measurement record that are 1.</param>
/// <param name="Count">The number of shots.</param>
internal readonly record struct Outcome(int[] Ones, long Count = 1);

/// <summary>
/// What every reader of shots needs: the circuit that ran, the user's choices, and a place for notes.
/// </summary>
internal sealed class ShotContext(CompiledMemory memory, HardwareOptions options)
{
    /// <summary>The most shots of one outcome; it keeps every sum within 64 bits.</summary>
    public const long MaxCount = 1_000_000_000_000;

    /// <summary>The limit on a file that is read whole, and on what it unpacks to.</summary>
    public const int MaxBytes = 256 << 20;

    /// <summary>Ends a message about shots of another shape than the circuit's.</summary>
    public const string OtherCircuit = "are these the shots of this circuit?";

    // A fair coin shows 0 this many times running once in 10^12 tries.
    private const int TellingShots = 40;

    private readonly List<string> notes = [];

    public CompiledMemory Memory => memory;

    public HardwareOptions Options => options;

    public ImmutableArray<BitRegister> Registers => memory.Map.Registers;

    /// <summary>What was assumed or passed over, each once.</summary>
    public ImmutableArray<string> Notes => [.. notes];

    public void Note(string note)
    {
        if (!notes.Contains(note))
        {
            notes.Add(note);
        }
    }

    /// <summary>Which end of a list of bits is bit 0.</summary>
    public BitZero OrderOfLists()
    {
        if (options.BitZero is null)
        {
            Note("Lists of bits are read with bit 0 first. For Qiskit's to_bool_array(), which puts it last, give "
                + "--bit-zero right.");
        }

        return options.BitZero ?? BitZero.Left;
    }

    /// <summary>
    /// Refuses to guess the order of a Braket circuit's bits, which are the only ones in a single register.
    /// </summary>
    public void RequireKnownOrder(Place place)
    {
        if (Registers is [{ Name: "c" }] && options.BitZero is null)
        {
            throw new InputException(
                place,
                "Braket's bits follow its list of measured qubits: give the result that has "
                + "measuredQubits, or say where c[0] is with --bit-zero left or right");
        }
    }

    /// <summary>
    /// A hexadecimal number does not show its width, but a top bit that should be random and is never set does.
    /// </summary>
    /// <param name="outcomes">The values of some consecutive bits of the record, counted from 0.</param>
    /// <param name="offset">The first of those bits.</param>
    /// <param name="size">Their number.</param>
    /// <param name="at">The values' place.</param>
    public void RefuseIfNarrower(IEnumerable<Outcome> outcomes, int offset, int size, YamlValue at)
    {
        int used = outcomes.SelectMany(outcome => outcome.Ones).DefaultIfEmpty(-1).Max() + 1;
        double shots = outcomes.Sum(outcome => (double)outcome.Count);
        if (used < size && shots >= TellingShots && memory.RandomBits.AsSpan(offset + used, size - used).Contains(true))
        {
            throw at.Error(
                $"these values never use more than {used} bits, but the circuit fills {size}: {OtherCircuit} "
                + "If so, state the width with num_bits or use bit strings");
        }
    }
}
