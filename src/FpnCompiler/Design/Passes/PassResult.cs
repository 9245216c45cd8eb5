using FpnCompiler.Networks;

namespace FpnCompiler.Design.Passes;

/// <summary>The network that a pass left.</summary>
public sealed class PassResult
{
    internal PassResult(string name, Network network) => (Name, Network) = (name, network);

    /// <summary>The name of the pass, and after a slash that of a step within it.</summary>
    public string Name { get; }

    /// <summary>The network.</summary>
    public Network Network { get; }

    /// <summary>The name, the network and any gate orders, as <c>--dump-passes</c> writes them.</summary>
    public override string ToString()
    {
        IEnumerable<string> orders = Network.Gadgets.Where(gadget => !gadget.Orders.IsEmpty)
            .Select(gadget => $"{Network.Code.Checks[gadget.Check].Name} order {string.Join("; ", gadget.Orders)}\n");
        return $"== {Name} ==\n{Network}{string.Concat(orders)}";
    }
}
