using System.Numerics;
using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.BeliefPropagation;

/// <summary>
/// Relay belief propagation for any DEM without probabilities above 1/2: first on the other basis, then on the
/// memory's, given what the first found.
/// </summary>
internal sealed class RelayBpDecoder : IExplainingDecoder
{
    public const string DecoderName = "relay-bp";

    // The iterations of the one leg on the other basis, which only has to suggest faults.
    private const int OtherBasisLength = 8;

    private readonly SplitModel model;
    private readonly RelayOptions options;
    private readonly ShotGraphBuilder builder;
    private readonly Relay relay;
    private readonly bool[] fired;
    private readonly double[] beliefs;

    public RelayBpDecoder(ModelStructure structure, RelayOptions? options = null)
        : this(new SplitModel(structure), options ?? new RelayOptions())
    {
    }

    private RelayBpDecoder(SplitModel model, RelayOptions options)
    {
        this.model = model;
        this.options = options;
        builder = new ShotGraphBuilder(model);
        relay = new Relay(builder.Graph, options);
        fired = new bool[model.DetectorCount];
        beliefs = new double[model.Halves.Count];
    }

    public string Name => DecoderName;

    public long EdgeUpdates => relay.EdgeUpdates;

    public IDecoder Fork() => new RelayBpDecoder(model, options);

    public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        observables.Clear();
        Array.Clear(fired);
        foreach (int detector in detectors)
        {
            fired[detector] = true;
        }

        if (!TryDecodeOtherBasis())
        {
            return false;
        }

        if (!AnyFired(model.Memory))
        {
            return true;
        }

        if (!TrySolveMemory(prune: true) && !(model.Memory.Flags.Length > 0 && TrySolveMemory(prune: false)))
        {
            return false;
        }

        ShotGraph graph = builder.Graph;
        for (int variable = 0; variable < graph.VariableCount; variable++)
        {
            if (relay.Best.IsChosen(variable) && graph.Symptoms[variable] >= 0)
            {
                BitRows.Flip(observables, model.Memory.Symptoms[graph.Symptoms[variable]].Observables);
            }
        }

        return true;
    }

    public List<Symptoms> Explain(ReadOnlySpan<int> detectors)
    {
        // The memory's choice is still in place; the other basis' was overwritten, and is found again.
        List<Symptoms> parts = [.. Chosen(model.Memory).Select(s => model.Memory.InModel(model.Memory.Symptoms[s]))];
        TryDecodeOtherBasis();
        parts.AddRange(Chosen(model.Other).Select(s => new Symptoms([.. model.Halves.Detectors[model.HalfOf[s]]], [])));

        // A flag that a chosen fault raises, but that stayed quiet, was misread.
        int[] quiet = [.. parts.SelectMany(part => part.Detectors).Where(d => !fired[d] && model.IsFlag(d))];
        return [.. parts, .. quiet.Select(flag => new Symptoms([flag], []))];
    }

    /// <summary>The symptoms in the best correction, if the graph was last built for this basis.</summary>
    private IEnumerable<int> Chosen(BasisModel basis) =>
        Enumerable.Range(0, AnyFired(basis) ? builder.Graph.VariableCount : 0)
            .Where(variable => relay.Best.IsChosen(variable) && builder.Graph.Symptoms[variable] >= 0)
            .Select(variable => builder.Graph.Symptoms[variable]);

    private bool AnyFired(BasisModel basis) => AnyFired(basis.Checks) || AnyFired(basis.Flags);

    private bool AnyFired(int[] detectors)
    {
        foreach (int detector in detectors)
        {
            if (fired[detector])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Estimates how likely each half in the other basis is; false if no faults explain that basis.</summary>
    private bool TryDecodeOtherBasis()
    {
        Array.Clear(beliefs);
        if (!AnyFired(model.Other))
        {
            return true;
        }

        builder.Begin(model.Other, fired, prune: true);
        relay.Search(legs: 1, OtherBasisLength);
        ShotGraph graph = builder.Graph;
        for (int variable = 0; variable < graph.VariableCount; variable++)
        {
            // The best correction has as much say as all the lanes together.
            int votes = BitOperations.PopCount(relay.Decisions[variable]) + (relay.Best.IsChosen(variable) ? RelayLanes.Count : 0);
            if (votes > 0)
            {
                beliefs[model.HalfOf[graph.Symptoms[variable]]] += votes / ((2.0 * RelayLanes.Count) + 1);
            }
        }

        if (relay.TryFinish(order: 0))
        {
            return true;
        }

        builder.Begin(model.Other, fired, prune: false);
        return relay.TrySolve();
    }

    private bool TrySolveMemory(bool prune)
    {
        builder.Begin(model.Memory, fired, prune);
        for (int half = 0; half < beliefs.Length; half++)
        {
            if (beliefs[half] > 0)
            {
                builder.AddEvidence(half, Math.Min(beliefs[half], 0.99));
            }
        }

        return relay.TrySolve();
    }
}
