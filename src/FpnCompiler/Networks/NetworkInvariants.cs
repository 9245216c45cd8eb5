using FpnCompiler.Codes;

namespace FpnCompiler.Networks;

/// <summary>What must hold of a network after every pass.</summary>
internal static class NetworkInvariants
{
    /// <exception cref="InvalidOperationException">A pass made a network that cannot measure the code.</exception>
    public static void Check(Network network, int? maxDegree = null)
    {
        CssCode code = network.Code;
        HashSet<int> data = [.. network.DataQubits];
        Require(data.Count == code.N && network.DataQubits.Length == code.N,
            "each data qubit needs a place of its own");
        Require(network.Gadgets.Select(g => g.Check).SequenceEqual(Enumerable.Range(0, code.Checks.Length)),
            "each check needs one gadget");
        Require(network.Gadgets.DistinctBy(g => g.Phase).Count() == network.PhaseCount,
            "its phases must be numbered from 0 without gaps");

        Dictionary<(int Phase, int Qubit), Gadget> firstUser = [];
        foreach (Gadget gadget in network.Gadgets)
        {
            Check check = code.Checks[gadget.Check];
            CheckTree(gadget, check, network.DataQubits);
            foreach (int qubit in gadget.Ancillas.Concat(gadget.Proxies.Distinct()))
            {
                bool isFirst = firstUser.TryAdd((gadget.Phase, qubit), gadget);
                if (data.Contains(qubit) || !(isFirst || MayShare(gadget, firstUser[(gadget.Phase, qubit)], qubit)))
                {
                    Require(false, $"qubit {qubit} of {check.Name} has another role in phase {gadget.Phase}");
                }
            }
        }

        if (maxDegree is int limit)
        {
            int degree = network.MaxDegree();
            Require(degree <= limit, $"its degree is {degree}, and the target allows {limit}");
        }
    }

    /// <summary>Gadgets of one basis may use a qubit together as a proxy, or as a flag with the same moves.</summary>
    private static bool MayShare(Gadget a, Gadget b, int qubit)
    {
        bool IsProxy(Gadget gadget) => !gadget.Ancillas.Contains(qubit);
        bool IsFlag(Gadget gadget) => gadget.Root != qubit && !gadget.Proxies.Contains(qubit);
        return a.Basis == b.Basis && ((IsProxy(a) && IsProxy(b))
            || (IsFlag(a) && IsFlag(b) && a.MovesOf(qubit).ToHashSet().SetEquals(b.MovesOf(qubit))));
    }

    private static void CheckTree(Gadget gadget, Check check, ImmutableArray<int> dataQubits)
    {
        HashSet<int> tree = [gadget.Root];
        bool isTree = gadget.Links.All(link => tree.Contains(link.Parent) && tree.Add(link.Child));
        bool touchesCheck = gadget.Contacts.All(contact => tree.Contains(contact.Ancilla))
            && gadget.Contacts.Select(contact => contact.Data).Order()
                .SequenceEqual(check.Qubits.Select(q => dataQubits[q]).Order());
        Require(gadget.Basis == check.Basis && gadget.Phase >= 0,
            $"the gadget of {check.Name} has the wrong basis or phase");
        Require(isTree, $"the ancillas of {check.Name} are not a tree");
        Require(touchesCheck, $"the gadget of {check.Name} does not touch each of its data qubits once");
        Require(
            gadget.Orders.All(order => order.Moves.ToHashSet().SetEquals(gadget.MovesOf(order.Ancilla))),
            $"the gate order of {check.Name} was made for another tree; build a new gadget to change its shape");
        Require(
            gadget.Routes.Keys.All(gadget.Edges.Contains),
            $"the routes of {check.Name} were made for another tree; build a new gadget to change its shape");
        Require(
            gadget.Orders.All(order => GateOrder.Exactly(order.Moves).Prefixes.All(order.Prefixes.Contains)),
            $"the moves of {check.Name} are not listed in an order that it allows");
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"Invalid network: {otherwise}.");
        }
    }
}
