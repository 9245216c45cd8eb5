using System.Collections.Concurrent;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// Finds, by hill climbing, the few templates of each size that are shallowest and have the fewest shortcuts.
/// </summary>
internal sealed class TemplateLibrary(int degree)
{
    private const int Kept = 6;
    private const int StepsPerClimb = 50;

    // Over all climbs of one size.
    private const int TableEntriesPerStep = 1 << 18;

    // A layer adds idle noise to the whole chip, so it counts as this factor in risk.
    private const double RiskPerLayer = 1.6;

    // A link is two of an ancilla's moves.
    private const int MostDegree = GateOrder.MostMoves / 2;

    private static readonly ConcurrentDictionary<int, TemplateLibrary> ByDegree = [];

    private readonly ConcurrentDictionary<GadgetSize, ImmutableArray<GadgetTemplate>> found = [];

    /// <summary>The size of <see cref="FreeOrders"/>.</summary>
    public static GadgetSize FreeOrderSize => new(Weight: 4, Shared: 0, Own: 1);

    public ImmutableArray<GadgetTemplate> this[GadgetSize size] => found.GetOrAdd(size, Search);

    /// <summary>
    /// Flagless gadgets of weight 4 that allow one, two or all three ways to split their qubits into a first and a last
    /// pair.
    /// </summary>
    public ImmutableArray<GadgetTemplate> FreeOrders =>
        field.IsDefault ? field = [.. Enumerable.Range(1, 3).Select(AllowingSplits)] : field;

    /// <summary>Templates depend on their size and the degree alone, so all passes and threads share them.</summary>
    public static TemplateLibrary For(int maxDegree) =>
        ByDegree.GetOrAdd(Math.Min(maxDegree, MostDegree), degree => new(degree));

    /// <summary>The smallest gadget within the degree limit.</summary>
    public GadgetSize Least(int weight, int shared)
    {
        // A shared ancilla takes one link, so one or two that hold every qubit are a tree by themselves.
        bool needsNoOwn = shared <= 2 && weight == 2 * shared;

        // A tree of m ancillas has m(degree - 2) + 2 couplers to spare.
        int own = (int)Math.Ceiling((weight - shared - 2.0) / (degree - 2));
        return new GadgetSize(weight, shared, needsNoOwn ? 0 : Math.Max(1, own));
    }

    /// <summary>Whether a size is worth searching: from the least, up to a flag more than one on each pair.</summary>
    public bool Offers(GadgetSize size)
    {
        int least = Least(size.Weight, size.Shared).Own;
        return size.Own >= least && size.Own <= Math.Max((size.Weight / 2) + 2 - size.Shared, least + 1);
    }

    /// <summary>How much worse a gadget is for its depth.</summary>
    public static double DepthFactor(GadgetTemplate template) =>
        Enumerable.Range(0, template.Depth).Aggregate(1.0, (factor, _) => factor * RiskPerLayer);

    private static double Score(GadgetTemplate template) =>
        (1 + template.Shortcuts.Sum(shortcut => shortcut.Risk)) * DepthFactor(template);

    private GadgetTemplate AllowingSplits(int splits)
    {
        Gadget plain = this[FreeOrderSize][0].Gadget;
        IEnumerable<ulong> pairs = Enumerable.Range(1, splits).Select(partner => 1UL | (1UL << partner));
        var order = new GateOrder(plain.Orders[0].Moves, plain.Orders[0].Prefixes.Union(pairs).ToHashSet());
        return new GadgetTemplate(plain with { Orders = [order] });
    }

    private ImmutableArray<GadgetTemplate> Search(GadgetSize size)
    {
        var random = new Random(1);
        bool hasFlags = size.Bits > size.Weight;
        List<GadgetTemplate> results = [TreeSketch.Draw(size, degree, random, balanced: true).ToTemplate()];
        for (int climb = 0; climb < Climbs(size); climb++)
        {
            TreeSketch sketch = TreeSketch.Draw(size, degree, random, balanced: climb % 2 == 0);
            GadgetTemplate best = sketch.ToTemplate();
            for (int step = 0; step < StepsPerClimb && hasFlags; step++)
            {
                TreeSketch? changed = sketch.Mutated(random, degree);
                if (changed?.ToTemplate() is { } template && Score(template) <= Score(best))
                {
                    (sketch, best) = (changed, template);
                }
            }

            results.Add(best);
        }

        return [.. results.OrderBy(Score).DistinctBy(Signature).Take(Kept)];
    }

    /// <summary>A step fills a table, so large gadgets get few climbs; small ones have few shapes to find.</summary>
    private static int Climbs(GadgetSize size) => size.Bits switch
    {
        > ShortcutTable.MaxBits => 0,
        _ when size.Bits == size.Weight => 1,
        <= 6 => 8,
        _ => Math.Clamp(TableEntriesPerStep >> size.Bits, 2, 32),
    };

    /// <summary>Templates with the same shortcuts and as many moves on each ancilla count as one.</summary>
    private static string Signature(GadgetTemplate template) =>
        string.Join(' ', template.Shortcuts.Select(shortcut => shortcut.Error).Order())
        + '/' + string.Join(' ', template.Gadget.Orders.Select(order => order.Moves.Length));
}
