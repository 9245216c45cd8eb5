using FpnCompiler.Analysis.Errors;
using FpnCompiler.Analysis.Sampling;
using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis;

/// <summary>A fault that happened in a sampled shot.</summary>
/// <param name="Symptoms">What it flips.</param>
/// <param name="Location">
/// Null without a circuit. A model merges the errors of one symptom, so for a shot of a model this is the latest of
/// them.
/// </param>
internal sealed record DrawnFault(Symptoms Symptoms, FaultLocation? Location);

/// <summary>Explains a sampled shot by drawing it again.</summary>
internal static class ShotFaults
{
    /// <summary>The faults whose symptoms add up to a shot. Errors that flip nothing are left out.</summary>
    /// <param name="sampler">From <see cref="ShotSampler.For(Circuit)"/>, or a <see cref="DemSampler"/>.</param>
    /// <param name="circuit">The circuit that is sampled, if there is one. The faults are then in time order.</param>
    /// <param name="seed">As given to <see cref="IShotSampler.Sample"/>.</param>
    /// <param name="batchIndex">Likewise.</param>
    /// <param name="shot">The shot's index in that batch.</param>
    public static ImmutableArray<DrawnFault> Of(
        IShotSampler sampler, Circuit? circuit, ulong seed, long batchIndex, int shot) =>
        (sampler, circuit) switch
        {
            (DemSampler model, _) => Located(model.FaultsOf(seed, batchIndex, shot), circuit),
            (FrameSampler frames, not null) => Replayed(frames.ErrorsOf(seed, batchIndex, shot), circuit),
            _ => throw new ArgumentException("This sampler cannot tell a shot's faults.", nameof(sampler)),
        };

    private static ImmutableArray<DrawnFault> Located(ImmutableArray<Fault> faults, Circuit? circuit)
    {
        ImmutableArray<FaultLocation>? locations = circuit is null ? null : new FaultLocator(circuit, faults).Run();
        return
        [
            .. faults.Select((fault, i) => new DrawnFault(fault.Symptoms, locations?[i]))
                .OrderBy(fault => fault.Location?.InstructionIndex),
        ];
    }

    private static ImmutableArray<DrawnFault> Replayed(ImmutableArray<FaultLocation> errors, Circuit circuit) =>
    [
        .. FaultReplay.Apart(circuit, errors).Zip(errors, (symptoms, error) => new DrawnFault(symptoms, error))
            .Where(fault => !fault.Symptoms.IsEmpty),
    ];
}
