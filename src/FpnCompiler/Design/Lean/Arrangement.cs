using System.Numerics;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// A template laid on a face: slot i holds the face's qubit number <c>Positions[i]</c>. Masks are of any type, so that
/// the search for an arrangement can use plain integers where they fit.
/// </summary>
internal sealed record Arrangement(GadgetTemplate Template, int[] Positions)
{
    /// <summary>From an error on the slots to one on the face.</summary>
    public T OnFace<T>(T error)
        where T : IBinaryInteger<T>
    {
        T mask = T.Zero;
        for (T rest = error; rest != T.Zero; rest &= rest - T.One)
        {
            mask |= T.One << Positions[int.CreateTruncating(T.TrailingZeroCount(rest))];
        }

        return mask;
    }

    /// <summary>From an error on the face to one on the slots.</summary>
    public T OnSlots<T>(T error)
        where T : IBinaryInteger<T>
    {
        T mask = T.Zero;
        for (int slot = 0; slot < Positions.Length; slot++)
        {
            mask |= ((error >> Positions[slot]) & T.One) << slot;
        }

        return mask;
    }

    /// <summary>The fewest faults that leave this error on the face with no flag raised.</summary>
    public int Faults(BigInteger error) => Template.Faults(Template.HasTable ? OnSlots((int)error) : OnSlots(error));
}
