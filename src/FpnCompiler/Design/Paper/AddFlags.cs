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
        int next = network.Qubits()[^1] + 1;
        var pairing = new Pairing(network.Code);
        Gadget Flagged(Gadget gadget)
        {
            List<(int A, int B)> pairs = pairing.Of(network.Code.Checks[gadget.Check].Qubits);
            return WithFlags(network, gadget, pairing.Scattered([.. pairs.Select(pair => (next++, pair))]));
        }

        return network with { Gadgets = [.. network.Gadgets.Select(Flagged)] };
    }

    /// <summary>
    /// A gadget whose root is linked to the given flags, each on a pair of the code's qubits, and touches the data
    /// qubits that they leave.
    /// </summary>
    public static Gadget WithFlags(Network network, Gadget gadget, List<(int Flag, (int A, int B) Pair)> flags)
    {
        Contact Touch(int flag, int qubit) => new(flag, network.DataQubits[qubit]);
        Contact[] flagged = [.. flags.SelectMany(f => new[] { Touch(f.Flag, f.Pair.A), Touch(f.Flag, f.Pair.B) })];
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
