using FpnCompiler.Circuits;

namespace FpnCompiler.Analysis.Errors;

/// <summary>A model's statements as the backward pass finds them: last first, with absolute detector indices.</summary>
internal sealed class ModelDraft
{
    private readonly List<object> reversed = [];

    public int Count => reversed.Count;

    public void Prepend(object statement) => reversed.Add(statement);

    /// <summary>Makes the statements added since <paramref name="mark"/> the last pass of a repeat block.</summary>
    /// <param name="mark">An earlier <see cref="Count"/>.</param>
    /// <param name="repeats">The passes, that one included.</param>
    /// <param name="start">The first detector of that pass.</param>
    /// <param name="end">The first detector after it.</param>
    /// <param name="tag">The block's tag.</param>
    public void Fold(int mark, long repeats, int start, int end, string tag)
    {
        List<object> body = reversed[mark..];
        reversed.RemoveRange(mark, body.Count);
        if (body.Count > 0)
        {
            reversed.Add(new Loop(body, repeats, start, end, tag));
        }
    }

    public ModelBlock ToBlock()
    {
        var block = new ModelBlock();
        Append(reversed, block, 0);
        return block;
    }

    /// <summary>Appends in time order. The origin is the absolute index of what the text calls D0; the new one is returned.</summary>
    private static int Append(List<object> reversed, ModelBlock block, int origin)
    {
        for (int i = reversed.Count - 1; i >= 0; i--)
        {
            if (reversed[i] is Loop loop)
            {
                Shift(block, (int)(loop.End - (loop.Repeats * (loop.End - loop.Start))) - origin);
                var body = new ModelBlock(loop.Repeats, loop.Tag);
                Shift(body, loop.End - Append(loop.Reversed, body, loop.Start));
                block.Statements.Add(body);
                origin = loop.End;
                continue;
            }

            block.Statements.Add(reversed[i] switch
            {
                PackedFaults faults when origin > 0 => faults with { Origin = origin },
                Fault fault when origin > 0 => fault.Shifted(-origin),
                ModelBlock.Declaration declared when origin > 0 => declared with { Detector = declared.Detector - origin },
                var other => other,
            });
        }

        return origin;
    }

    private static void Shift(ModelBlock block, int detectors)
    {
        if (detectors > 0)
        {
            block.Statements.Add(new ModelBlock.Shift(detectors, []));
        }
    }

    private sealed record Loop(List<object> Reversed, long Repeats, int Start, int End, string Tag);
}
