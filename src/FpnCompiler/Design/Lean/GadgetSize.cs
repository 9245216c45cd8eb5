namespace FpnCompiler.Design.Lean;

/// <summary>The size of a gadget.</summary>
/// <param name="Weight">Its data qubits.</param>
/// <param name="Shared">Its ancillas that also serve another check. Number i holds slots 2i and 2i + 1.</param>
/// <param name="Own">Its other ancillas.</param>
internal readonly record struct GadgetSize(int Weight, int Shared, int Own)
{
    /// <summary>Its data qubits and flags together.</summary>
    public int Bits => Weight + Shared + Own - 1;

    /// <summary>The smallest gadget within the degree limit.</summary>
    public static GadgetSize Least(int weight, int shared, int maxDegree)
    {
        // A shared ancilla takes one link, so one or two that hold every qubit are a tree by themselves.
        if (shared <= 2 && weight == 2 * shared)
        {
            return new(weight, shared, Own: 0);
        }

        // A tree of m ancillas has m(degree - 2) + 2 couplers to spare.
        int couplers = weight - shared;
        return new(weight, shared, Own: Math.Max(1, (int)Math.Ceiling((couplers - 2.0) / (maxDegree - 2))));
    }
}
