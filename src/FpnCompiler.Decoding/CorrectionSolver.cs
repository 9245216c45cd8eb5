using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.BeliefPropagation;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding;

/// <summary>
/// Turns the parts that a decoder chose, such as edges, into faults of the model. An instance serves one thread.
/// </summary>
/// <param name="dem">A model without probabilities above 1/2.</param>
internal sealed class CorrectionSolver(DetectorErrorModel dem)
{
    // The weight of a part that is no fault by itself.
    private const double Impossible = 1e6;

    // By the hash of its symptoms: the likeliest fault, and the weight of all such faults together.
    private readonly Dictionary<ulong, (int Fault, double Weight)> faultOf = dem.Faults.Index()
        .Where(fault => fault.Item.Probability > 0)
        .GroupBy(fault => fault.Item.Symptoms.Hash)
        .ToDictionary(alike => alike.Key, alike => (
            alike.MaxBy(fault => fault.Item.Probability).Index,
            Probabilities.Weight(
                Probabilities.Odds(alike.Select(fault => fault.Item.Probability).Aggregate(Probabilities.Xor)))));

    /// <summary>
    /// Decodes a model in which the observables are detectors too, and each fault flips an observable of its own.
    /// </summary>
    private RelayBpDecoder Remainder => field ??= new(new ModelStructure(new DetectorErrorModel(
        [.. dem.Faults.Select((fault, f) => new Fault(fault.Probability, AsDetectors(fault.Symptoms), [f]))],
        [.. Enumerable.Repeat(ImmutableArray<double>.Empty, dem.DetectorCount + dem.ObservableCount)],
        dem.Faults.Length)));

    /// <summary>
    /// Faults whose sum is the goal, in which one may occur twice and cancel. Null if none were found.
    /// </summary>
    /// <param name="goal">The shot's detectors and the predicted observables.</param>
    /// <param name="parts">
    /// What the decoder chose. Whatever these leave of the goal is explained by belief propagation.
    /// </param>
    public List<int>? Solve(Symptoms goal, IEnumerable<Symptoms> parts)
    {
        List<ulong> hashes = [.. parts.Select(part => part.Hash)];
        JoinParts(hashes);
        List<int> faults = [.. hashes.Where(faultOf.ContainsKey).Select(hash => faultOf[hash].Fault)];
        ImmutableArray<int> left = AsDetectors(Symptoms.Sum([goal, .. faults.Select(f => dem.Faults[f].Symptoms)]));
        if (left.IsEmpty)
        {
            return faults;
        }

        ulong[] chosen = new ulong[BitRows.Words(dem.Faults.Length)];
        return Remainder.TryDecode(left.AsSpan(), chosen) ? [.. faults, .. BitRows.Support(chosen)] : null;
    }

    private ImmutableArray<int> AsDetectors(Symptoms symptoms) =>
        [.. symptoms.Detectors, .. symptoms.Observables.Select(observable => dem.DetectorCount + observable)];

    private double Weight(ulong hash) =>
        hash == 0 ? 0 : faultOf.TryGetValue(hash, out (int, double Weight) fault) ? fault.Weight : Impossible;

    /// <summary>Replaces two parts by their sum wherever that is one likelier fault, as Y is for X and Z.</summary>
    private void JoinParts(List<ulong> parts)
    {
        for (bool joined = true; joined;)
        {
            List<(double Gain, int A, int B)> joins = [];
            for (int a = 0; a < parts.Count; a++)
            {
                for (int b = 0; b < a; b++)
                {
                    double together = Weight(parts[a] ^ parts[b]);
                    if (together < Impossible && Weight(parts[a]) + Weight(parts[b]) - together is > 0 and double gain)
                    {
                        joins.Add((gain, a, b));
                    }
                }
            }

            HashSet<int> used = [];
            foreach ((_, int a, int b) in joins.OrderByDescending(join => join.Gain))
            {
                if (!used.Contains(a) && !used.Contains(b))
                {
                    parts[a] ^= parts[b];
                    parts[b] = 0;
                    used.UnionWith([a, b]);
                }
            }

            parts.RemoveAll(part => part == 0);
            joined = used.Count > 0;
        }
    }
}
