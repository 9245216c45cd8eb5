using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Protocols;

/// <summary>
/// What the outcomes mean when the phases of a round share one measurement. A parity qubit that serves again starts its
/// next phase flipped by its check's value, and passes that flip on to data qubits or to another parity qubit.
/// </summary>
internal sealed class FusedOutcomes
{
    // While the phases are followed, a term is a check: its value when the round began.
    private readonly PauliFrame frame = new();
    private readonly ImmutableArray<int>[] ofCheck;

    /// <param name="code">The code.</param>
    /// <param name="unfused">A round in which no two checks have the same parity qubit.</param>
    /// <exception cref="InvalidOperationException">A flag would not read 0.</exception>
    public FusedOutcomes(CssCode code, RoundSchedule unfused)
    {
        Dictionary<int, Basis> lastBasis = [];
        Dictionary<int, int> checkAt = [];
        foreach (Phase phase in unfused.Phases)
        {
            foreach (AncillaUse use in phase.Ancillas)
            {
                Basis before = lastBasis.GetValueOrDefault(use.Qubit, use.Basis);
                frame.Restart(use.Qubit, use.Basis, frame[use.Qubit, before]);
                lastBasis[use.Qubit] = use.Basis;
            }

            frame.ApplyCnots(phase.Layers.SelectMany(layer => layer));
            foreach (AncillaUse root in phase.Ancillas.Where(use => use.Role == Role.Parity))
            {
                frame.Add(root.Qubit, root.Basis, [root.Check]);
                checkAt.Add(root.Qubit, root.Check);
            }
        }

        ImmutableArray<int> ChecksRead(int qubit) => frame[qubit, lastBasis[qubit]];
        if (lastBasis.Keys.Any(qubit => !checkAt.ContainsKey(qubit) && !ChecksRead(qubit).IsEmpty))
        {
            throw new InvalidOperationException("Invalid fused round: a flag reads a check's value.");
        }

        // Besides its own check a parity qubit reads only checks of earlier phases, which are solved by then.
        ofCheck = new ImmutableArray<int>[code.Checks.Length];
        foreach (AncillaUse root in unfused.Phases.SelectMany(phase => phase.Ancillas)
            .Where(use => use.Role == Role.Parity))
        {
            ImmutableArray<int> others = OfChecks(ChecksRead(root.Qubit).Remove(root.Check));
            ofCheck[root.Check] = SparseMatrix.Sum([root.Qubit, .. others]);
        }
    }

    /// <summary>The ancillas whose outcomes add up to the product of these checks as the round began.</summary>
    public ImmutableArray<int> OfChecks(IEnumerable<int> checks) =>
        SparseMatrix.Sum(checks.SelectMany(check => ofCheck[check]));

    /// <summary>The ancillas whose outcomes flip X or Z on these physical data qubits during the round.</summary>
    public ImmutableArray<int> Flipping(IEnumerable<int> dataQubits, Basis basis) =>
        OfChecks(frame.Sum(dataQubits, basis));
}
