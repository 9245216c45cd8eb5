using FpnCompiler.Design.Passes;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// Gives each face the smallest tree within the degree limit, in its least risky shape and gate order. Ancillas that X
/// and Z checks use in turn stay so.
/// </summary>
internal static class ChooseTrees
{
    public static Pass Pass { get; } = Named("trees", freeOrders: false);

    /// <summary>
    /// Starts flagless gadgets of weight 4 in the code's own order or else in any, rather than the safest.
    /// </summary>
    public static Pass FreeOrders { get; } = Named("free-orders", freeOrders: true);

    private static Pass Named(string name, bool freeOrders) => Pass.Of(name, (network, context) =>
    {
        var layout = new LeanLayout(network, context) { FreeOrders = freeOrders };
        var random = new Random(1);
        foreach (GadgetChoice choice in layout.Choices)
        {
            layout.ChooseAfresh(choice, random);
        }

        return layout.ToNetwork();
    });
}
