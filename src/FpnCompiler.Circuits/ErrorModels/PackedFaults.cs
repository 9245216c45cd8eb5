namespace FpnCompiler.Circuits;

/// <summary>A run of faults in flat arrays, so that millions of them cost the garbage collector nothing.</summary>
/// <param name="Probabilities">One a fault.</param>
/// <param name="Starts">Where each fault's targets start, and then where the last ends.</param>
/// <param name="Targets">For each fault its detectors, then its observables plus <see cref="FirstObservable"/>; ascending.</param>
/// <param name="Reach">One more than the highest detector among the targets.</param>
internal sealed record PackedFaults(double[] Probabilities, int[] Starts, int[] Targets, int Reach)
{
    /// <summary>The target that stands for observable 0. It is above every detector.</summary>
    public const int FirstObservable = 1 << 30;

    /// <summary>The detector among the targets that the model's text calls D0 at this point.</summary>
    public int Origin { get; init; }

    public int Count => Probabilities.Length;

    public ReadOnlySpan<int> this[int fault] => Targets.AsSpan(Starts[fault], Starts[fault + 1] - Starts[fault]);

    /// <summary>One fault, with a shift added to its detectors. Equal sets of observables share one array.</summary>
    public Fault Unpack(int fault, int shift, IndexSets observableSets)
    {
        ReadOnlySpan<int> targets = this[fault];
        int count = DetectorsIn(targets);
        int observables = observableSets.NumberOf(Fault.Offset(targets[count..], -FirstObservable));
        return new(Probabilities[fault], Fault.Offset(targets[..count], shift - Origin), observableSets[observables]);
    }

    /// <summary>How many of the leading targets are detectors.</summary>
    public static int DetectorsIn(ReadOnlySpan<int> targets)
    {
        int count = 0;
        while (count < targets.Length && targets[count] < FirstObservable)
        {
            count++;
        }

        return count;
    }
}
