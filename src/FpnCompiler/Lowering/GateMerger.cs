using FpnCompiler.Scheduling;
using FpnCompiler.Targets;

namespace FpnCompiler.Lowering;

/// <summary>
/// Rewrites CNOTs as the native gate between one-qubit Cliffords, and holds those back until a qubit is next needed, so
/// that all the one-qubit gates between two of its entangling gates become one.
/// </summary>
internal sealed class GateMerger(Target target, int qubitLimit)
{
    private readonly Clifford[] owed = new Clifford[qubitLimit];

    public void Apply(int qubit, Clifford gate) => owed[qubit] = owed[qubit].Then(gate);

    /// <summary>Drops what a qubit is owed, because it has been measured or reset.</summary>
    public void Forget(int qubit) => owed[qubit] = default;

    /// <summary>
    /// Applies what must precede the native gate for this CNOT, and gives that gate's qubits in order.
    /// </summary>
    public (int First, int Second) Enter(Cnot cnot)
    {
        bool reversed = IsReversed(cnot);
        (int first, int second) = reversed ? (cnot.Target, cnot.Control) : (cnot.Control, cnot.Target);
        ChangeBasis(cnot, reversed);
        if (target.TwoQubitGate == TwoQubitGate.Ecr)
        {
            Apply(first, Clifford.X);
        }

        return (first, second);
    }

    /// <summary>Applies what must follow the native gate for this CNOT.</summary>
    public void Leave(Cnot cnot)
    {
        bool reversed = IsReversed(cnot);
        if (target.TwoQubitGate == TwoQubitGate.Ecr)
        {
            Apply(reversed ? cnot.Target : cnot.Control, Clifford.S);
            Apply(reversed ? cnot.Control : cnot.Target, Clifford.SqrtX);
        }

        ChangeBasis(cnot, reversed);
    }

    /// <summary>Takes the gates that these qubits are owed, leaving out identities.</summary>
    public (ImmutableArray<int> Qubits, ImmutableArray<Clifford> Gates) Take(IEnumerable<int> qubits)
    {
        var taken = new List<(int Qubit, Clifford Gate)>();
        foreach (int qubit in qubits)
        {
            // With prx there is no rz: a turn about Z passes through cz, shifts the phase of later pulses, and ends at
            // a measurement.
            bool defersTurns = target.OneQubitGates == OneQubitGates.Prx;
            (Clifford gate, owed[qubit]) = defersTurns ? owed[qubit].SplitPhase() : (owed[qubit], default);
            if (!gate.IsIdentity)
            {
                taken.Add((qubit, gate));
            }
        }

        taken.Sort((a, b) => a.Qubit - b.Qubit);
        return ([.. taken.Select(pair => pair.Qubit)], [.. taken.Select(pair => pair.Gate)]);
    }

    private bool IsReversed(Cnot cnot) =>
        target.Chip is { Directed: true } chip && chip.Between(cnot.Control, cnot.Target)!.First != cnot.Control;

    private void ChangeBasis(Cnot cnot, bool reversed)
    {
        if (target.TwoQubitGate == TwoQubitGate.Cz)
        {
            Apply(cnot.Target, Clifford.H);
        }
        else if (reversed)
        {
            Apply(cnot.Control, Clifford.H);
            Apply(cnot.Target, Clifford.H);
        }
    }
}
