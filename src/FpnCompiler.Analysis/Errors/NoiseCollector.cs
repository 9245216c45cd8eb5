using System.Globalization;
using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Analysis.Errors;

/// <summary>Turns a circuit's noise into independent faults, met in reverse order.</summary>
internal sealed class NoiseCollector(
    Sensitivity state, PendingFaults faults, FaultLabels labels, ErrorAnalysisOptions options, string source)
{
    private const int MostCases = 16;

    private readonly Stack<Instruction> alternatives = [];

    /// <summary>A bound on the total variation distance, over one shot, between the noise so far and its faults.</summary>
    public double Approximation { get; set; }

    /// <summary>Adds the faults of the instruction that the state has just undone.</summary>
    public void Collect(Instruction instruction)
    {
        Gate gate = instruction.Gate;
        if (gate.Kind == GateKind.CorrelatedNoise)
        {
            alternatives.Push(instruction);
            if (gate != Gate.ElseCorrelatedError)
            {
                CollectAlternatives();
            }

            return;
        }

        EndBlock();
        if (gate.IsNoise)
        {
            CollectChannel(instruction);
        }
        else if (gate.Measures && instruction.Arguments is [double flip])
        {
            foreach (Symptom result in state.Results)
            {
                Add(flip, result, options.TagOf(instruction));
            }
        }

        CollectGauges(options.TagOf(instruction));
    }

    /// <summary>Adds a fair coin for each set of detectors that the step just undone makes random.</summary>
    public void CollectGauges(string tag)
    {
        foreach (Gauge gauge in state.Gauges)
        {
            Add(0.5, gauge.Symptom, tag);
        }
    }

    /// <summary>Checks that no <c>ELSE_CORRELATED_ERROR</c> still waits for its <c>E</c>.</summary>
    public void EndBlock()
    {
        if (alternatives.TryPeek(out Instruction? orphan))
        {
            throw new InputException(
                new Place(source, orphan.Line), "for an error model, ELSE_CORRELATED_ERROR must directly follow E or another");
        }
    }

    private void Add(double probability, in Symptom symptom, string tag, ReadOnlySpan<Symptom> parts = default)
    {
        if (!symptom.IsEmpty)
        {
            faults.Add(probability, symptom, labels.Of(tag, symptom, parts));
        }
    }

    private void CollectAlternatives()
    {
        bool disjoint = alternatives.Count > 1;
        double remaining = 1, total = 0;
        while (alternatives.TryPop(out Instruction? error))
        {
            Symptom symptom = state.Of(error.Targets.AsSpan());
            double probability = remaining * error.Arguments[0];
            remaining *= 1 - error.Arguments[0];
            CheckDisjoint(error, disjoint ? probability : 0);
            Add(probability, symptom, options.TagOf(error));
            Account(symptom.IsEmpty ? 0 : probability, ref total);
        }
    }

    private void CollectChannel(Instruction noise)
    {
        if (NoiseCases.Overmixes(noise))
        {
            throw new InputException(new Place(source, noise.Line), $"{noise.Gate} beyond full mixing (3/4 or 15/16) has no error model");
        }

        (double[] probabilities, bool disjoint) = NoiseCases.Independent(noise);
        if (disjoint && probabilities.Count(probability => probability > 0) > 1)
        {
            CheckDisjoint(noise, noise.Arguments.Max());
        }

        ReadOnlySpan<GateTarget> targets = noise.Targets.AsSpan();
        int arity = noise.Gate.Arity;
        bool needsY = noise.Gate.Basis is Pauli.I or Pauli.Y;
        bool decomposed = options.DecomposeChannels && noise.Gate.Basis == Pauli.I;
        string tag = options.TagOf(noise);

        // The symptoms of I, X, Z and Y on the first qubit, then on the second, whose X stands for a herald.
        Span<Symptom> paulis = [default, default, default, default, default, default, default, default];
        Span<double> sums = stackalloc double[MostCases];
        for (int at = targets.Length - arity; at >= 0; at -= arity)
        {
            for (int side = 0; side < arity; side++)
            {
                ReadOnlySpan<Symptom> qubit = state.At(targets[at + side].Value);
                paulis[(4 * side) + 1] = qubit[0];
                paulis[(4 * side) + 2] = qubit[1];
                paulis[(4 * side) + 3] = needsY ? qubit[0] ^ qubit[1] : default;
            }

            if (noise.Gate.Measures)
            {
                paulis[4 + 1] = state.Results[targets.Length - 1 - at];
            }

            ReadOnlySpan<double> cases = disjoint ? SumAlike(probabilities, paulis, sums) : probabilities;
            if (decomposed || tag.Length > 0)
            {
                CollectLabelled(cases, paulis, tag, decomposed);
                continue;
            }

            for (int mask = 1; mask < cases.Length; mask++)
            {
                faults.Add(cases[mask], paulis[mask & 3], paulis[4 + (mask >> 2)]);
            }
        }
    }

    private void CollectLabelled(ReadOnlySpan<double> cases, ReadOnlySpan<Symptom> paulis, string tag, bool decomposed)
    {
        var errors = new Symptom[cases.Length];
        for (int mask = 1; mask < cases.Length; mask++)
        {
            errors[mask] = paulis[mask & 3] ^ paulis[4 + (mask >> 2)];
        }

        ChannelDecomposition? decomposition = decomposed ? new(errors) : null;
        for (int mask = 1; mask < cases.Length; mask++)
        {
            if (cases[mask] > 0)
            {
                Add(cases[mask], errors[mask], tag, decomposition?.PartsOf(mask));
            }
        }
    }

    // Disjoint errors with one symptom add up exactly. The sums are then taken as independent, which is the approximation.
    private Span<double> SumAlike(double[] probabilities, ReadOnlySpan<Symptom> paulis, Span<double> sums)
    {
        Span<Fingerprint> keys = stackalloc Fingerprint[MostCases];
        sums.Clear();
        for (int mask = 1; mask < probabilities.Length; mask++)
        {
            keys[mask] = paulis[mask & 3].Key ^ paulis[4 + (mask >> 2)].Key;
            sums[keys.IndexOf(keys[mask])] += probabilities[mask];
        }

        double total = 0;
        for (int mask = 1; mask < probabilities.Length; mask++)
        {
            Account(sums[mask], ref total);
            sums[mask] = Math.Min(1, sums[mask]);
        }

        return sums[..probabilities.Length];
    }

    private void CheckDisjoint(Instruction noise, double probability)
    {
        if (probability > options.DisjointLimit)
        {
            string cause = string.Create(
                CultureInfo.InvariantCulture,
                $"{noise.Gate} has a disjoint error of probability {probability}, "
                    + $"and only those up to {options.DisjointLimit} may be approximated");
            throw new InputException(new Place(source, noise.Line), cause);
        }
    }

    // Taken as independent, error i happens alone with a chance of at least p_i·(1 − the sum of the others).
    private void Account(double probability, ref double totalBefore)
    {
        Approximation += 2 * probability * totalBefore;
        totalBefore += probability;
    }
}
