using FpnCompiler.Design;
using FpnCompiler.Design.Passes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Files;
using FpnCompiler.Targets;

namespace FpnCompiler.Selection;

/// <summary>
/// Looks for better places for gadget trees on an existing chip. Placement counts expected faults, wherever they fall;
/// here many of its layouts are ranked by the estimate, which knows the faults that matter and the length of each step.
/// </summary>
/// <param name="first">A layout to beat, on the hardware as it is best run.</param>
/// <param name="judge">The estimate and the effort.</param>
internal sealed class Placements(Entry first, Judge judge)
{
    // Layouts drawn in each generation, times the code's qubits and checks, which the work of one grows with.
    private const double DrawnVertices = 200;
    private const int Generations = 3;
    private const int Parents = 3;
    private const int Kept = 3;

    // What the estimates of one layout's other places may cost, in faults of their models.
    private const double RelocationFaults = 1.5e6;
    private const int MostRelocations = 100;

    private readonly Target target = first.Design.Target;

    // Without reset, the costs of placement must not count one.
    private readonly Chip chip = first.Design.Target.HasReset
        ? first.Design.Target.Chip!
        : first.Design.Target.Chip!.With(qubit => qubit with { ResetNs = 0, ResetError = 0 });

    /// <summary>A few layouts, the best estimate first.</summary>
    public Entry[] Search()
    {
        using Progress? stage = Progress.Begin("trying other places");
        var design = (GadgetDesign)first.Design;
        bool isDirect = design.Network.PhaseCount == 1 && design.Network.Gadgets.All(gadget => gadget.Links.IsEmpty);
        Entry[] layouts = [.. Entry.Ranked((isDirect ? [] : Routed()).Prepend(first)).Take(Kept)];
        var graph = new ChipGraph(chip, chip.Qubits.Select(qubit => qubit.Index));
        Entry[] moved = [.. layouts.SelectMany(layout => Relocated(layout, graph).Take(Kept / layouts.Length))];
        Entry Numbered(Entry entry, int rank) => entry with { Origin = $"layout {rank + 1}", IsDefault = false };
        return [.. Entry.Ranked(moved).Select(Numbered)];
    }

    public static GadgetDesign Scheduled(PlacedNetwork layout, CompileOptions options, Target target) =>
        new(layout.Network, Strategies.Schedule(layout.Network, options), target)
        {
            Passes = [new PassResult("placement", layout.Network)],
        };

    private IEnumerable<Entry> Relocated(Entry layout, ChipGraph graph)
    {
        int count = (int)Math.Min(judge.Effort * MostRelocations, judge.Effort * RelocationFaults / layout.Faults);
        GadgetDesign[] places = [.. Relocation.Of((GadgetDesign)layout.Design, graph).Take(count)];
        return Entry.Ranked([layout, .. InParallel.Map(places, place => judge.Enter(layout.Origin, place))])
            .DistinctBy(entry => Numbers.Significant(entry.Estimate.Paths ?? entry.Estimate.Rough, 4));
    }

    /// <summary>Fresh layouts, on the chip with and without its slow parts, and then layouts near the best.</summary>
    private IEnumerable<Entry> Routed()
    {
        var problem = new PlacementProblem(judge.Code, judge.Options.Effort);
        LayoutSampler[] samplers =
        [
            .. new[] { chip, SlowParts.LeftOut(chip, target.HasReset) }.Distinct()
                .Select(parts => LayoutSampler.On(parts, problem, first.Design.Schedule.Phases.Length))
                .OfType<LayoutSampler>(),
        ];
        int count = samplers.Length == 0 ? 0 : (int)(judge.Effort * DrawnVertices / problem.Tanner.Count);
        List<Drawn> pool = [];
        for (int generation = 0; generation < Generations; generation++)
        {
            Drawn[] parents =
            [
                .. Entry.Ranked(pool.Select(drawn => drawn.Entry)).Take(Parents)
                    .Select(entry => pool.First(drawn => drawn.Entry == entry)),
            ];
            Drawn? Draw(int seed)
            {
                // The first generation is twice as large, as it chooses the part of the chip.
                Drawn? parent = parents.Length == 0 || generation == 1 ? null : parents[seed % parents.Length];
                LayoutSampler sampler = parent?.Sampler ?? samplers[seed % samplers.Length];
                PlacedNetwork? layout = parent is null ? sampler.Fresh(seed) : sampler.Near(parent.Layout, seed);
                return layout is null
                    ? null
                    : new Drawn(sampler, layout, judge.Enter(first.Origin, Scheduled(layout, judge.Options, target)));
            }

            pool.AddRange(InParallel.Map([.. Enumerable.Range(generation * count, count)], Draw).OfType<Drawn>());
        }

        // The rough estimate is blind to lost distance.
        int leastLost = pool.Select(drawn => drawn.Layout.Rank.LostDistance).DefaultIfEmpty().Min();
        return pool
            .Where(drawn => drawn.Entry.Estimate.Paths is not null || drawn.Layout.Rank.LostDistance == leastLost)
            .Select(drawn => drawn.Entry);
    }

    private sealed record Drawn(LayoutSampler Sampler, PlacedNetwork Layout, Entry Entry);
}
