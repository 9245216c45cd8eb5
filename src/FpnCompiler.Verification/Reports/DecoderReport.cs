namespace FpnCompiler.Verification;

/// <summary>The sets of one weight that a decoder was given.</summary>
/// <param name="Weight">The number of faults in each set.</param>
/// <param name="Sets">How many were decoded. A sample may hold a set more than once.</param>
/// <param name="IsExhaustive">Whether those were all the sets of this weight, and not a sample.</param>
/// <param name="Failures">How many gave a wrong prediction, or none.</param>
public sealed record WeightTrial(int Weight, long Sets, bool IsExhaustive, long Failures);

/// <summary>How a decoder fared on the sets of faults that the distance allows it to correct.</summary>
/// <param name="Name">The decoder.</param>
/// <param name="Trials">Weights from 1 to floor((d - 1) / 2), or to the first with a failure.</param>
/// <param name="LightestFailure">The lightest set found that it gets wrong; empty if none was.</param>
public sealed record DecoderReport(
    string Name, ImmutableArray<WeightTrial> Trials, ImmutableArray<WitnessFault> LightestFailure);
