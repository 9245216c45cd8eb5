using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Design.Merging;
using FpnCompiler.Protocols;

namespace FpnCompiler.Emit;

/// <summary>An experiment that measures logical operators, in a target's native operations.</summary>
internal sealed class MeasurementExperiment(
    MeasurementDesign design, Basis basis, int memoryRounds, Positions? positions)
    : Experiment(design.Measurement(memoryRounds).In(basis), design.Target, basis, positions)
{
    /// <summary>What each observable stands for.</summary>
    public ImmutableArray<LogicalObservable> Observables { get; } =
        LogicalObservable.Of(design.Code.K, design.Operators, basis);

    /// <summary>The middle round of a measurement, counted from the experiment's first.</summary>
    public int MergedRound(int measurement) => FirstRoundOf(measurement) + (design.MergedRounds / 2);

    /// <summary>The length in ns of the middle round of a measurement.</summary>
    public double MergedRoundNs(int measurement) =>
        Math.Round(Program.Unrolled.ElementAt(MergedRound(measurement)).Ns, 3);

    /// <summary>Only memory rounds are left out, as the distance depends on the merged ones.</summary>
    public override Experiment WithRounds(int rounds)
    {
        int count = design.Merges.Length;
        int fitting = Math.Max((rounds - (count * design.MergedRounds)) / (count + 1), design.MergedRounds);
        return fitting >= memoryRounds ? this : new MeasurementExperiment(design, Basis, fitting, Positions);
    }

    /// <summary>
    /// Adds the outcomes and the corrections. Each outcome has the Pauli frame of all that came before it taken out,
    /// and the corrections are that frame at the end.
    /// </summary>
    protected override DetectorMap MapDetectors()
    {
        ImmutableArray<LogicalProduct> measured = design.Operators;
        (Basis Basis, int Logical)[] logicals =
            [.. Enum.GetValues<Basis>().SelectMany(_ => Enumerable.Range(0, design.Code.K), ValueTuple.Create)];
        ILookup<int, int> outcomes = OutcomesByObservable(design.Measurement(memoryRounds).Following(
        [
            .. measured.Select((product, i) => (product.Basis, new LogicalObservable([], [i]))),
            .. logicals.Select(each => (each.Basis, new LogicalObservable([each.Logical], []))),
        ]));

        IEnumerable<MeasuredOperator> measurements = measured.Select((product, i) => new MeasuredOperator(
            product.ToString(), FirstRoundOf(i), design.MergedRounds, SparseMatrix.Sum(outcomes[i]),
            LogicalObservable.Testing(Observables, i)));
        IEnumerable<Correction> corrections = logicals.Select((each, i) =>
            new Correction($"{each.Basis.Dual()}{each.Logical}", SparseMatrix.Sum(outcomes[measured.Length + i])));
        return base.MapDetectors().With([.. measurements], [.. corrections.Where(each => !each.Bits.IsEmpty)]);
    }

    private int FirstRoundOf(int measurement) => memoryRounds + (measurement * (design.MergedRounds + memoryRounds));

    /// <summary>The positions in the whole record that each observable takes in.</summary>
    private ILookup<int, int> OutcomesByObservable(Protocol protocol)
    {
        List<(int Observable, int Position)> terms = [];
        int start = 0;
        foreach ((Segment segment, ImmutableArray<OutcomeParity> parities) in Chain(protocol, design.Target))
        {
            OutcomeParity[] parts = [.. parities.Where(parity => parity.Flow.Observable is not null)];
            for (int run = 0; run < segment.Repeats; run++)
            {
                terms.AddRange(parts.SelectMany(
                    part => part.Outcomes, (part, position) => (part.Flow.Observable!.Value, start + position)));
                start += segment.MeasurementCount;
            }
        }

        return terms.ToLookup(term => term.Observable, term => term.Position);
    }
}
