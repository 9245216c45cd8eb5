using FpnCompiler.Geometry;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>The order of a face's qubits round it, on a lattice whose edges have length 1.</summary>
internal sealed class FaceRing
{
    private const double LongestEdge = 1.01;

    // Pairs of positions within the face.
    private readonly (int A, int B)[] edges;
    private readonly Dictionary<GadgetTemplate, bool[][]> groups = [];

    public FaceRing(ImmutableArray<int> qubits, Point[] sites) => edges =
    [
        .. from a in Enumerable.Range(0, qubits.Length)
           from b in Enumerable.Range(0, a)
           where sites[qubits[a]].DistanceTo(sites[qubits[b]]) < LongestEdge
           select (a, b),
    ];

    /// <summary>
    /// The gaps in the arcs of the ring that each ancilla, and each branch of the tree, touches. With none, no couplers
    /// of the gadget cross.
    /// </summary>
    public int Gaps(Arrangement arrangement)
    {
        if (!groups.TryGetValue(arrangement.Template, out bool[][]? slotGroups))
        {
            groups[arrangement.Template] = slotGroups = GroupsOf(arrangement.Template.Gadget);
        }

        int[] slotOf = new int[arrangement.Positions.Length];
        for (int slot = 0; slot < slotOf.Length; slot++)
        {
            slotOf[arrangement.Positions[slot]] = slot;
        }

        return slotGroups.Sum(group =>
        {
            int arcs = group.Count(isIn => isIn) - edges.Count(edge => group[slotOf[edge.A]] && group[slotOf[edge.B]]);
            return Math.Max(0, arcs - 1);
        });
    }

    /// <summary>For each ancilla and each branch, which slots it touches.</summary>
    private static bool[][] GroupsOf(Gadget gadget)
    {
        IEnumerable<int> Branch(int ancilla) =>
            gadget.Links.Where(link => link.Parent == ancilla).SelectMany(link => Branch(link.Child)).Prepend(ancilla);
        bool[] Touched(IEnumerable<int> ancillas)
        {
            bool[] slots = new bool[gadget.Contacts.Length];
            foreach (Contact contact in gadget.Contacts.Where(contact => ancillas.Contains(contact.Ancilla)))
            {
                slots[contact.Data] = true;
            }

            return slots;
        }

        return [.. gadget.Ancillas.SelectMany(ancilla => new[] { Touched([ancilla]), Touched(Branch(ancilla)) })];
    }
}
