namespace FpnCompiler.Codes.Hyperbolic;

/// <summary>
/// The words worth trying as relators. Rotating or inverting a word gives the same quotient, and so does replacing more
/// than half of a tiling's relator by the rest of it, so only the first word of each such set is kept. A power of a
/// shorter word is left out too.
/// </summary>
internal sealed class ClosedWalks
{
    private readonly Tiling tiling;
    private readonly int[][] shortenable;

    public ClosedWalks(Tiling tiling)
    {
        this.tiling = tiling;
        shortenable =
        [
            .. tiling.Inverse.Select((inverse, letter) => new[] { letter, inverse }),
            .. from relator in tiling.Relators
               from direction in new[] { relator, Inverted(relator) }
               from shift in Enumerable.Range(0, 2)
               select Rotated(direction, shift)[..((relator.Length / 2) + 1)],
        ];
    }

    /// <summary>The words of one length, in alphabetical order.</summary>
    public IEnumerable<int[]> OfLength(int length) => Extend(new int[length], 0);

    private static int[] Rotated(int[] word, int shift) => [.. word[shift..], .. word[..shift]];

    private IEnumerable<int[]> Extend(int[] word, int length)
    {
        if (length == word.Length)
        {
            return IsFirstOfItsKind(word) ? [[.. word]] : [];
        }

        // The first of a word's rotations starts with its lowest letter.
        return Enumerable.Range(0, length == 0 ? 1 : tiling.Inverse.Length).SelectMany(letter =>
        {
            word[length] = letter;
            return shortenable.Any(piece => word.AsSpan(0, length + 1).EndsWith(piece)) ? [] : Extend(word, length + 1);
        });
    }

    private bool IsFirstOfItsKind(int[] word)
    {
        int[] inverted = Inverted(word);
        int[] twice = [.. word, .. word];
        return !shortenable.Any(piece => twice.AsSpan().IndexOf(piece) >= 0)
            && Enumerable.Range(0, word.Length).All(shift =>
                (shift == 0 || word.AsSpan().SequenceCompareTo(twice.AsSpan(shift, word.Length)) < 0)
                && word.AsSpan().SequenceCompareTo(Rotated(inverted, shift)) <= 0);
    }

    private int[] Inverted(int[] word) => [.. Enumerable.Reverse(word).Select(letter => tiling.Inverse[letter])];
}
