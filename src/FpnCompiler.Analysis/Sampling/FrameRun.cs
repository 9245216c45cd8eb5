using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FpnCompiler.Analysis.Errors;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Sampling;

/// <summary>Runs a circuit with its noise, 512 shots at a time. Noise costs in proportion to the errors that happen.</summary>
/// <param name="circuit">The circuit.</param>
/// <param name="random">The batch's random stream.</param>
/// <param name="ofResults">Whether to report the flips of measurement results in place of detectors.</param>
internal sealed class FrameRun<TWidth>(Circuit circuit, RandomBits random, bool ofResults)
    where TWidth : struct, IVectorWidth
{
    private readonly PauliFrames<TWidth> frames = new(circuit);
    private readonly List<int>[] fired = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new List<int>())];
    private Lanes correlated;
    private int detectors;
    private int shots;
    private ErrorLog? log;

    /// <summary>Appends up to 512 shots, and perhaps takes down the errors of one.</summary>
    public void Run(int count, ShotBatch batch, ErrorLog? errors)
    {
        log = errors;
        (shots, detectors, correlated) = (count, 0, default);
        frames.Clear();
        for (int qubit = 0; qubit < circuit.QubitCount; qubit++)
        {
            Randomize([GateTarget.Qubit(qubit)], Pauli.Z);
        }

        foreach (Instruction instruction in circuit.Flattened())
        {
            log?.Enter(instruction);
            Apply(instruction);
        }

        ulong[] flips = new ulong[batch.ObservableWords];
        for (int shot = 0; shot < count; shot++)
        {
            Array.Clear(flips);
            for (int i = 0; i < batch.ObservableCount; i++)
            {
                flips[i >> 6] |= (frames.Observables[i].Has(shot) ? 1UL : 0) << i;
            }

            batch.Add(CollectionsMarshal.AsSpan(fired[shot]), flips);
            fired[shot].Clear();
        }
    }

    /// <summary>The rate of an exponential wait whose whole part is the number of trials before a success.</summary>
    private static double Rate(double probability) => -Probabilities.LogBias(Math.Min(probability, 1) / 2);

    private static double[] Cumulative(Instruction noise)
    {
        double[] cumulative = NoiseCases.Of(noise).ByMask;
        for (int mask = 1; mask < cumulative.Length; mask++)
        {
            cumulative[mask] += cumulative[mask - 1];
        }

        return cumulative;
    }

    private void Apply(Instruction instruction)
    {
        Gate gate = instruction.Gate;
        switch (gate.Kind)
        {
            case GateKind.Unitary:
                frames.ApplyUnitary(gate, instruction.Targets.AsSpan());
                break;
            case GateKind.Noise:
                ApplyChannel(instruction);
                break;
            case GateKind.HeraldedNoise:
                ApplyHeralded(instruction);
                break;
            case GateKind.CorrelatedNoise:
                ApplyCorrelated(instruction);
                break;
            case GateKind.Annotation when gate == Gate.Detector && !ofResults:
                Report(detectors++, frames.Parity(instruction.Targets.AsSpan()));
                break;
            case GateKind.Annotation when gate == Gate.ObservableInclude:
                frames.Include(instruction);
                break;
            case not GateKind.Annotation:
                ApplyProducts(instruction);
                break;
        }
    }

    private void ApplyProducts(Instruction instruction)
    {
        Gate gate = instruction.Gate;
        double rate = Rate(instruction.Arguments is [double flip] ? flip : 0);
        long wrong = Gap(rate);
        for (ReadOnlySpan<GateTarget> rest = instruction.Targets.AsSpan(); !rest.IsEmpty; wrong -= Lanes.Count)
        {
            ReadOnlySpan<GateTarget> terms = gate.TakeFirst(ref rest);
            frames.ApplyProduct(gate, terms);
            if (gate.Kind != GateKind.RotateProduct)
            {
                Randomize(terms, gate.Basis);
            }

            for (; wrong < Lanes.Count; wrong += 1 + Gap(rate))
            {
                frames.Record(-1).Flip((int)wrong);
                log?.Add((int)wrong, terms, mask: 0, frames.Measurements - 1);
            }

            if (gate.Measures)
            {
                ReportResult();
            }
        }
    }

    private void ApplyChannel(Instruction noise)
    {
        double[] cumulative = Cumulative(noise);
        int arity = noise.Gate.Arity;
        double rate = Rate(cumulative[^1]);
        long trials = (long)noise.Targets.Length / arity * Lanes.Count;
        for (long hit = Gap(rate); hit < trials; hit += 1 + Gap(rate))
        {
            int mask = Pick(cumulative);
            int at = (int)(hit / Lanes.Count) * arity, lane = (int)(hit % Lanes.Count);
            frames.Flip(noise.Targets[at].Value, (Pauli)(mask & 3), lane);
            frames.Flip(noise.Targets[at + arity - 1].Value, (Pauli)(mask >> 2), lane);
            log?.Add(lane, noise.Targets.AsSpan(at, arity), mask);
        }
    }

    // A target at a time, since the record keeps only the latest results.
    private void ApplyHeralded(Instruction noise)
    {
        double[] cumulative = Cumulative(noise);
        double rate = Rate(cumulative[^1]);
        long hit = Gap(rate);
        foreach (GateTarget target in noise.Targets)
        {
            frames.AddResult(default);
            for (; hit < Lanes.Count; hit += 1 + Gap(rate))
            {
                int mask = Pick(cumulative);
                frames.Flip(target.Value, (Pauli)(mask & 3), (int)hit);
                frames.Record(-1).Flip((int)hit);
                log?.Add((int)hit, [target], mask, frames.Measurements - 1);
            }

            hit -= Lanes.Count;
            ReportResult();
        }
    }

    /// <summary>Which error happens, given that one does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pick(double[] cumulative)
    {
        double pick = random.NextDouble() * cumulative[^1];
        int mask = 1;
        for (int i = 1; i < cumulative.Length - 1; i++)
        {
            mask += pick >= cumulative[i] ? 1 : 0;
        }

        return mask;
    }

    private void ApplyCorrelated(Instruction error)
    {
        correlated = error.Gate == Gate.ElseCorrelatedError ? correlated : default;
        Lanes struck = default;
        double rate = Rate(error.Arguments[0]);
        for (long lane = Gap(rate); lane < Lanes.Count; lane += 1 + Gap(rate))
        {
            if (!correlated.Has((int)lane))
            {
                correlated.Flip((int)lane);
                struck.Flip((int)lane);
                log?.Add((int)lane, error.Targets.AsSpan(), mask: 0);
            }
        }

        frames.Multiply(error.Targets.AsSpan(), Pauli.I, ref struck);
    }

    // A product just measured or prepared acts as the identity. Applying it at random makes anticommuting results random.
    private void Randomize(ReadOnlySpan<GateTarget> terms, Pauli basis)
    {
        Lanes half = default;
        random.Take(Lanes.Words).CopyTo(half);
        frames.Multiply(terms, basis, ref half);
    }

    private long Gap(double rate) => rate > 0 ? (long)Math.Min(-Math.Log(1 - random.NextDouble()) / rate, 1e18) : long.MaxValue;

    private void ReportResult()
    {
        if (ofResults)
        {
            Report(frames.Measurements - 1, frames.Record(-1));
        }
    }

    private void Report(int index, in Lanes flips)
    {
        for (int i = 0; i << 6 < shots; i++)
        {
            ulong wanted = shots - (i << 6) >= 64 ? ulong.MaxValue : (1UL << shots) - 1;
            for (ulong word = flips[i] & wanted; word != 0; word &= word - 1)
            {
                fired[(i << 6) + BitOperations.TrailingZeroCount(word)].Add(index);
            }
        }
    }
}
