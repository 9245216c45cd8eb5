using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Sampling;

/// <summary>Takes down the errors that a run of the frame simulator puts into one of its shots.</summary>
/// <param name="lane">The shot.</param>
internal sealed class ErrorLog(int lane)
{
    private Instruction? current;
    private long index = -1;
    private long tick;

    public List<FaultLocation> Errors { get; } = [];

    /// <summary>Moves on to the circuit's next instruction.</summary>
    public void Enter(Instruction instruction)
    {
        current = instruction;
        index++;
        tick += instruction.Gate == Gate.Tick ? 1 : 0;
    }

    /// <param name="shot">The lane that is struck.</param>
    /// <param name="targets">The targets of that one application of the instruction.</param>
    /// <param name="mask">
    /// The Pauli error on them as <see cref="SignedPauli.Mask"/>, unless they are Pauli terms.
    /// </param>
    /// <param name="result">The result or herald that is flipped.</param>
    public void Add(int shot, ReadOnlySpan<GateTarget> targets, int mask, int? result = null)
    {
        if (shot != lane || current is null)
        {
            return;
        }

        ImmutableArray<GateTarget> paulis = current.Gate.Kind == GateKind.CorrelatedNoise
            ? current.Targets.RemoveAll(term => term.Pauli == Pauli.I)
            : FaultLocation.TermsOf(mask, targets);
        Errors.Add(new FaultLocation(index, tick, current.Gate, [.. targets], paulis)
        {
            FlippedMeasurement = result,
            Line = current.Line,
        });
    }
}
