using FpnCompiler.Networks;

namespace FpnCompiler.Design.Fused;

/// <summary>
/// Gives each check a parity qubit of its own. In a fused round, a root of two checks would read only their sum.
/// </summary>
internal static class DistinctRoots
{
    /// <summary>
    /// The network with few trees rooted anew, by a bipartite matching of gadgets with their ancillas; null if the
    /// trees have too few ancillas. The network itself if its roots are distinct.
    /// </summary>
    public static Network? Of(Network network)
    {
        // A flag that two gadgets use in one phase can be the root of neither.
        HashSet<(int, int)> shared =
        [
            .. network.Gadgets.SelectMany(gadget => gadget.Ancillas.Select(ancilla => (gadget.Phase, ancilla)))
                .CountBy(use => use).Where(uses => uses.Value > 1).Select(uses => uses.Key),
        ];
        Dictionary<int, Gadget> owners = [];
        List<Gadget> rootless = [];
        foreach (Gadget gadget in network.Gadgets.OrderBy(gadget => gadget.Phase))
        {
            if (!owners.TryAdd(gadget.Root, gadget))
            {
                rootless.Add(gadget);
            }
        }

        if (!rootless.TrueForAll(gadget => TakeRoot(gadget, [])))
        {
            return null;
        }

        IEnumerable<Gadget> gadgets = owners.Select(owner => RootedAt(owner.Value, owner.Key));
        return rootless.Count == 0 ? network : network with { Gadgets = [.. gadgets.OrderBy(gadget => gadget.Check)] };

        // Parents are listed before their children, so a free ancilla near the old root is taken first.
        bool TakeRoot(Gadget gadget, HashSet<int> tried)
        {
            foreach (int ancilla in gadget.Ancillas.Where(ancilla => !shared.Contains((gadget.Phase, ancilla)))
                .OrderBy(owners.ContainsKey))
            {
                if (tried.Add(ancilla) && (!owners.TryGetValue(ancilla, out Gadget? owner) || TakeRoot(owner, tried)))
                {
                    owners[ancilla] = gadget;
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>
    /// On a chip that is ours to design: where checks have one ancilla in all, adds a second beside it that takes half
    /// of the data qubits. The network itself if none has.
    /// </summary>
    public static Network WithSecondAncillas(Network network)
    {
        Gadget[] gadgets = [.. network.Gadgets];
        int firstAdded = network.Qubits()[^1] + 1;
        int added = firstAdded;
        foreach (IGrouping<int, Gadget> twins in network.Gadgets.GroupBy(gadget => gadget.Root).Where(same =>
            same.Count() > 1 && same.All(gadget => gadget.Links.IsEmpty && gadget.Routes.IsEmpty)))
        {
            ImmutableArray<Contact> contacts = twins.First().Contacts;
            HashSet<int> moved = [.. contacts.Skip(contacts.Length / 2).Select(contact => contact.Data)];
            Contact Moved(Contact contact) => moved.Contains(contact.Data) ? contact with { Ancilla = added } : contact;
            foreach (Gadget gadget in twins)
            {
                gadgets[gadget.Check] = new Gadget(
                    gadget.Check, gadget.Basis, gadget.Phase, gadget.Root,
                    [new Link(gadget.Root, added)], [.. gadget.Contacts.Select(Moved)]);
            }

            added++;
        }

        return added == firstAdded ? network : network with { Gadgets = [.. gadgets] };
    }

    /// <summary>Turns the links between the old root and the new. The gate orders no longer apply.</summary>
    private static Gadget RootedAt(Gadget gadget, int root)
    {
        if (root == gadget.Root)
        {
            return gadget;
        }

        List<Link> turned = [];
        var routes = gadget.Routes.ToBuilder();
        for (int ancilla = root; ancilla != gadget.Root; ancilla = turned[^1].Child)
        {
            int parent = gadget.Links.Single(link => link.Child == ancilla).Parent;
            turned.Add(new Link(ancilla, parent));
            if (routes.Remove((parent, ancilla)))
            {
                routes[(ancilla, parent)] = [.. gadget.Route(parent, ancilla).Reverse()];
            }
        }

        IEnumerable<Link> others = gadget.Links.Except(turned.Select(link => new Link(link.Child, link.Parent)));
        return gadget with { Root = root, Links = [.. turned, .. others], Routes = routes.ToImmutable(), Orders = [] };
    }
}
