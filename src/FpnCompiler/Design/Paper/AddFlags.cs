using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Paper;

/// <summary>
/// The paper's flag layer: a flag for each pair of a check's data qubits. An odd qubit out touches the root.
/// </summary>
internal static class AddFlags
{
    public static Pass Pass { get; } = Pass.Of("flags", (network, _) => Run(network));

    public static Network Run(Network network)
    {
        var pairing = new Pairing(network.Code, nextFlag: network.Qubits()[^1] + 1);
        Gadget Flagged(Gadget gadget) =>
            WithFlags(network, gadget, pairing.Flags(network.Code.Checks[gadget.Check].Qubits, shared: []));
        return network with { Gadgets = [.. network.Gadgets.Select(Flagged)] };
    }

    /// <summary>
    /// A gadget whose root is linked to the given flags, each on a pair of the code's qubits, and touches the data
    /// qubits that they leave.
    /// </summary>
    public static Gadget WithFlags(Network network, Gadget gadget, List<PairFlag> flags)
    {
        Contact[] flagged = [.. flags.SelectMany(f => f.Qubits, (f, q) => new Contact(f.Flag, network.DataQubits[q]))];
        IEnumerable<int> left = gadget.Contacts.Select(c => c.Data).Except(flagged.Select(c => c.Data));
        return gadget with
        {
            Orders = [],
            Routes = gadget.Routes.Clear(),
            Links = [.. flags.Select(f => new Link(gadget.Root, f.Flag))],
            Contacts = [.. flagged, .. left.Select(q => new Contact(gadget.Root, q))],
        };
    }
}
