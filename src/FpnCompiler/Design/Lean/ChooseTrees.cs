using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// Gives each face the smallest tree within the degree limit, in its least risky shape and gate order. Ancillas that X
/// and Z checks use in turn stay so.
/// </summary>
internal static class ChooseTrees
{
    public static Pass Pass { get; } = Pass.Of("trees", (network, context) => Run(new LeanLayout(network, context)));

    /// <summary>
    /// Starts flagless gadgets of weight 4 in the code's own order or else in any, rather than the safest.
    /// </summary>
    public static Pass FreeOrders { get; } =
        Pass.Of("free-orders", (network, context) => Run(new LeanLayout(network, context) { FreeOrders = true }));

    private static Network Run(LeanLayout layout)
    {
        var random = new Random(1);
        foreach (GadgetChoice choice in layout.Choices)
        {
            layout.ChooseAfresh(choice, random);
        }

        return layout.ToNetwork();
    }
}
