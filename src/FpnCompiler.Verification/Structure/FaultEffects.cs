using FpnCompiler.Algorithms;
using FpnCompiler.Circuits;

namespace FpnCompiler.Verification.Structure;

/// <summary>
/// The effects of X, Z and Y on one qubit at one moment, in ascending order, so that one-qubit gates do not change it.
/// </summary>
internal readonly record struct Wire(ulong Least, ulong Middle)
{
    public static Wire Of(ulong x, ulong z)
    {
        Span<ulong> effects = [x, z, x ^ z];
        effects.Sort();
        return new Wire(effects[0], effects[1]);
    }
}

/// <summary>
/// What every Pauli fault on every operation of a circuit does, whatever its noise. An effect is the set of detectors
/// and observables that flip, kept as a 64-bit linear hash. The effects do not depend on which native gates are used,
/// or on how qubits are numbered.
/// </summary>
internal sealed class FaultEffects
{
    // For each qubit, the parities whose operator now has an X part there, and those with a Z part.
    private readonly (ulong X, ulong Z)[] parts;

    /// <param name="circuit">A circuit whose parities are deterministic.</param>
    /// <param name="parities">Its detectors and observables.</param>
    /// <param name="cuts">
    /// Ascending indices of operations, before which to note the wires of <paramref name="dataQubits"/>.
    /// </param>
    /// <param name="dataQubits">The qubits for <see cref="DataWires"/>.</param>
    public FaultEffects(GateList circuit, Parities parities, int[] cuts, int[] dataQubits)
    {
        parts = new (ulong, ulong)[Math.Max(circuit.QubitCount, dataQubits.DefaultIfEmpty().Max() + 1)];
        ulong[] flips = Array.ConvertAll(parities.ByMeasurement(circuit.Measurements.Count), list => Hash(list ?? []));
        int measurement = flips.Length, cut = cuts.Length - 1;
        for (int index = circuit.Ops.Count - 1; index >= 0; index--)
        {
            Op op = circuit.Ops[index];
            Undo(op, index, op.Gate.Measures ? flips[--measurement] : 0);
            for (; cut >= 0 && cuts[cut] == index; cut--)
            {
                DataWires.AddRange(dataQubits.Select(qubit => (WireOf(qubit), qubit, cut)));
            }
        }
    }

    /// <summary>
    /// Each effect but the empty one, with the index of the earliest operation at which a fault has it.
    /// </summary>
    public Dictionary<ulong, int> Effects { get; } = [];

    /// <summary>The wire before every operation.</summary>
    public HashSet<Wire> Wires { get; } = [default];

    public List<(Wire Wire, int Qubit, int Round)> DataWires { get; } = [];

    /// <summary>
    /// Whether a model has a fault for each effect and no other, and so has the circuit's own distance.
    /// </summary>
    public bool AreFaultsOf(DetectorErrorModel dem)
    {
        HashSet<ulong> effects = [];
        foreach (Fault fault in dem.Faults.Where(fault => fault.Probability > 0))
        {
            effects.Add(Hash(fault.Detectors.Concat(fault.Observables.Select(index => dem.DetectorCount + index))));
        }

        effects.Remove(0);
        return effects.SetEquals(Effects.Keys);
    }

    private static ulong Hash(IEnumerable<int> parities) => SplitMix.HashOfSet([.. parities]);

    private Wire WireOf(int qubit) => Wire.Of(parts[qubit].X, parts[qubit].Z);

    private void Undo(Op op, int index, ulong flip)
    {
        (ulong X, ulong Z) a = parts[op.A], b = op.IsPair ? parts[op.B] : default;
        ReadOnlySpan<ulong> after = [a.X, a.Z, b.X, b.Z];
        if (op.IsPair || op.Gate.Kind != GateKind.Unitary)
        {
            foreach (ulong first in (ReadOnlySpan<ulong>)[0, a.X, a.Z, a.X ^ a.Z])
            {
                foreach (ulong second in op.IsPair ? [0, b.X, b.Z, b.X ^ b.Z] : (ReadOnlySpan<ulong>)[0])
                {
                    Note(first ^ second, index);
                }
            }

            Note(flip, index);
        }

        if (op.Gate.Kind == GateKind.Unitary)
        {
            SignedPauli[] rule = BackwardRule.Of(op.Gate);
            (a, b) = (default, default);
            for (int generator = 0; generator < 2 * op.Gate.Arity; generator++)
            {
                a = Times(a, rule[1 << generator].First, after[generator]);
                b = Times(b, rule[1 << generator].Second, after[generator]);
            }
        }
        else
        {
            a = Times(op.Resets ? default : a, op.Gate.Basis, flip);
        }

        parts[op.A] = a;
        Wires.Add(WireOf(op.A));
        if (op.IsPair)
        {
            parts[op.B] = b;
            Wires.Add(WireOf(op.B));
        }

        static (ulong, ulong) Times((ulong X, ulong Z) part, Pauli pauli, ulong hash) =>
            (part.X ^ ((pauli & Pauli.X) != 0 ? hash : 0), part.Z ^ ((pauli & Pauli.Z) != 0 ? hash : 0));
    }

    private void Note(ulong effect, int index)
    {
        if (effect != 0)
        {
            Effects[effect] = index;
        }
    }
}
