using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Circuits;
using FpnCompiler.Decoding.Structure;

namespace FpnCompiler.Decoding.Matching;

/// <summary>
/// The flagged matching decoder of arXiv:2409.14283, as written there. Faults that fire the same checks form a class, and the one
/// whose flags differ least from the shot's stands for it, with the probability of the paper's Equation 9. That counts every
/// raised flag against every class, so each shot costs time proportional to the whole graph.
/// </summary>
internal sealed class ClassesDecoder(ClassesDecoder.Tables tables) : IExplainingDecoder
{
    public const string DecoderName = "mwpm-classes";

    private readonly Matcher matcher = new(tables.Graph);
    private readonly bool[] raised = new bool[tables.IsFlag.Length];
    private readonly int[] nodes = new int[tables.IsFlag.Length];
    private readonly int[] chosen = new int[tables.Classes.Length];
    private readonly HashSet<int> lifted = [];

    public string Name => DecoderName;

    /// <summary>As in the paper, a marked flag is one even where the other decoders take it for a check.</summary>
    public static ClassesDecoder For(ModelStructure structure)
    {
        DetectorRoles roles = structure.Roles;
        if (roles.HasFlags && structure.Labelled is { HasFlags: true } marked && marked.KeepsObservablesApart()
            && RoleInference.FiringAlone(structure.Dem).Index().All(d => d.Item || !marked.IsFlag(d.Index)))
        {
            roles = marked;
        }

        return new ClassesDecoder(Build(new Decomposition(structure.Dem, roles).OrRefuse(DecoderName)));
    }

    public bool TryDecode(ReadOnlySpan<int> detectors, Span<ulong> observables)
    {
        int flagCount = 0, nodeCount = 0;
        foreach (int d in detectors)
        {
            raised[d] = tables.IsFlag[d];
            flagCount += raised[d] ? 1 : 0;
            if (tables.IsNode[d])
            {
                nodes[nodeCount++] = d;
            }
        }

        ChooseRepresentatives(flagCount);
        foreach (int d in detectors)
        {
            raised[d] = false;
        }

        bool found = matcher.TryMatch(nodes.AsSpan(0, nodeCount), out ReadOnlySpan<int> edges);
        Lift(edges, observables);
        return found && tables.Components.ParitiesHold(detectors);
    }

    public List<Symptoms> Explain(ReadOnlySpan<int> detectors) =>
    [
        .. lifted
            .Select(c => new Symptoms(tables.Classes[c].Checks, tables.Classes[c].Members[chosen[c]].Observables)),
        .. detectors.ToArray().Where(d => tables.IsFlag[d]).Select(flag => new Symptoms([flag], [])),
    ];

    public IDecoder Fork() => new ClassesDecoder(tables);

    private static Tables Build(Decomposition model)
    {
        DetectorRoles roles = model.Roles;
        int count = model.Dem.DetectorCount;
        ProjectedFault[] faults = roles.HasFlags || roles.Labels is not null
            ? [.. Enumerable.Range(0, 2).Where(roles.IsObserved).SelectMany(roles.Project)]
            : [.. AsEdges(model)];
        var sets = new IndexSets();
        List<GraphEdge> edges = [];
        List<int> classOfEdge = [];
        List<ErrorClass> classes = [];
        foreach (var members in faults.Where(f => !f.Checks.IsEmpty).GroupBy(f => sets.NumberOf(f.Checks)))
        {
            ImmutableArray<int> checks = sets[members.Key];
            int first = edges.Count;
            edges.AddRange(checks.Length == 1
                ? [new GraphEdge(checks[0], MatchingGraph.Boundary, 1)]
                : checks.SelectMany((a, i) => checks.Skip(i + 1).Select(b => new GraphEdge(a, b, 1))));
            classOfEdge.AddRange(Enumerable.Repeat(classes.Count, edges.Count - first));
            classes.Add(new ErrorClass(checks, first, edges.Count, [.. members.OrderByDescending(f => f.Probability)
                .Select(f => new Member(-Math.Log(f.Probability), f.Flags, f.Observables))]));
        }

        // A model does not say which of its faults are misreadings, so a flag that is raised alone stands in for one.
        double[] alone = [.. faults.Where(f => f.Checks.IsEmpty && f.Flags.Length == 1).Select(f => f.Probability).Order()];
        double misread = alone.Length > 0 ? alone[alone.Length / 2] : faults.Select(f => f.Probability).DefaultIfEmpty(1).Min();
        return new Tables(
            new Components(model), new MatchingGraph(count, edges), [.. classes], [.. classOfEdge], -Math.Log(misread),
            IsFlag: Marks(faults.SelectMany(f => f.Flags)), IsNode: Marks(faults.SelectMany(f => f.Checks)));

        bool[] Marks(IEnumerable<int> detectors) => [.. Enumerable.Range(0, count).Select(detectors.ToHashSet().Contains)];
    }

    private static IEnumerable<ProjectedFault> AsEdges(Decomposition model) => model.Dem.Faults
        .SelectMany((fault, f) => model.EdgesOf(f).Select(e => (Edge: e, fault.Probability)))
        .GroupBy(part => part.Edge, part => part.Probability,
            (e, ps) => (Edge: model.Edges.SymptomsOf(e), Probability: ps.Aggregate(Probabilities.Xor)))
        .Select(part => new ProjectedFault(part.Probability, part.Edge.Detectors, [], part.Edge.Observables));

    private void ChooseRepresentatives(int flagCount)
    {
        matcher.ResetWeights();
        for (int c = 0; c < chosen.Length; c++)
        {
            ErrorClass errors = tables.Classes[c];
            int fewest = int.MaxValue;
            for (int m = 0; m < errors.Members.Length; m++)
            {
                int mismatches = flagCount;
                foreach (int flag in errors.Members[m].Flags)
                {
                    mismatches += raised[flag] ? -1 : 1;
                }

                (fewest, chosen[c]) = mismatches < fewest ? (mismatches, m) : (fewest, chosen[c]);
            }

            // With no flag raised, the paper leaves out the classes that need one. Dividing all weights alike keeps them in range.
            double prior = errors.Members[chosen[c]].Weight;
            double quiet = fewest == 0 ? prior : MatchingGraph.MaxWeight;
            double flagged = (fewest * tables.MisreadWeight) + ((errors.Checks.Length - 1) * prior);
            double weight = flagCount > 0 ? flagged / flagCount : quiet;
            for (int edge = errors.FirstEdge; edge < errors.EndEdge; edge++)
            {
                matcher.SetWeight(edge, weight);
            }
        }
    }

    /// <summary>Applies a class once, however many of its edges were matched.</summary>
    private void Lift(ReadOnlySpan<int> edges, Span<ulong> observables)
    {
        observables.Clear();
        lifted.Clear();
        foreach (int edge in edges)
        {
            int c = tables.ClassOfEdge[edge];
            if (lifted.Add(c))
            {
                BitRows.Flip(observables, tables.Classes[c].Members[chosen[c]].Observables.AsSpan());
            }
        }
    }

    internal readonly record struct Member(double Weight, ImmutableArray<int> Flags, ImmutableArray<int> Observables);

    /// <summary>Members are likeliest first, which settles ties.</summary>
    internal readonly record struct ErrorClass(
        ImmutableArray<int> Checks, int FirstEdge, int EndEdge, Member[] Members);

    internal sealed record Tables(
        Components Components, MatchingGraph Graph, ErrorClass[] Classes, int[] ClassOfEdge, double MisreadWeight, bool[] IsFlag, bool[] IsNode);
}
