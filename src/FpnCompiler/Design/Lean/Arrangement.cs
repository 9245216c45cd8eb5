using System.Numerics;

namespace FpnCompiler.Design.Lean;

/// <summary>A template laid on a face: slot i holds the face's qubit number <c>Positions[i]</c>.</summary>
internal sealed record Arrangement(GadgetTemplate Template, int[] Positions)
{
    /// <summary>From an error on the slots to one on the face.</summary>
    public ulong OnFace(ulong error)
    {
        ulong mask = 0;
        for (ulong rest = error; rest != 0; rest &= rest - 1)
        {
            mask |= 1UL << Positions[BitOperations.TrailingZeroCount(rest)];
        }

        return mask;
    }

    /// <summary>The fewest faults that leave this error on the face with no flag raised.</summary>
    public int Faults(ulong error)
    {
        ulong onSlots = 0;
        for (int slot = 0; slot < Positions.Length; slot++)
        {
            onSlots |= ((error >> Positions[slot]) & 1) << slot;
        }

        return Template.Faults(onSlots);
    }
}
