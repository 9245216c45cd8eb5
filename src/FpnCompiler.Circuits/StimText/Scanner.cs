using System.Globalization;
using System.Text;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits.StimText;

/// <summary>The syntax that circuit and error-model files share: <c>name[tag](arguments) targets # comment</c>, and blocks.</summary>
/// <param name="text">The file's content.</param>
/// <param name="source">Its name in messages.</param>
/// <param name="repeat">How its format spells the word that opens a block.</param>
internal sealed class Scanner(string text, string source, string repeat)
{
    public const int MostArguments = 64;
    private const int MostNesting = 32;

    private readonly double[] arguments = new double[MostArguments];
    private readonly Stack<Place> openBlocks = [];
    private int position;
    private int line = 1;
    private int lineStart;

    public Place Here => new(source, line, position - lineStart + 1);

    private char Next => position < text.Length ? text[position] : '\n';

    public InputException Error(string cause) => new(Here, cause);

    public InputException Expected(string what)
    {
        ReadOnlySpan<char> rest = text.AsSpan(position, Math.Min(20, text.Length - position));
        int end = rest.IndexOfAny(" \t\r\n");
        string word = string.Concat((end < 0 ? rest : rest[..end]).ToArray().Select(c => char.IsControl(c) ? '?' : c));
        return Error($"expected {what}, found {(word.Length > 0 ? $"'{word}'" : Next == '\n' ? "the end of the line" : "a space")}");
    }

    /// <summary>Skips blank lines and comments; false at the end of the open block, or of the text.</summary>
    public bool NextStatement()
    {
        while (!MoreOnLine())
        {
            int end = text.IndexOf('\n', position);
            if (end < 0)
            {
                return openBlocks.TryPeek(out Place opening)
                    ? throw new InputException(opening, $"this {repeat} has no closing '}}'")
                    : false;
            }

            lineStart = position = end + 1;
            line++;
        }

        if (Next == '}' && !openBlocks.TryPop(out _))
        {
            throw Error("this '}' closes nothing");
        }

        return !Take('}');
    }

    /// <summary>Skips spaces; false at a comment or the end of the line.</summary>
    public bool MoreOnLine()
    {
        while (Next is ' ' or '\t' or '\r')
        {
            position++;
        }

        return Next is not ('\n' or '#');
    }

    /// <summary>Like <see cref="MoreOnLine"/>, but a target must be set off by a space or by a <c>*</c>.</summary>
    public bool NextTarget()
    {
        if (!MoreOnLine())
        {
            return false;
        }

        return text[position - 1] is ' ' or '\t' or '\r' or '*' || Next == '*' ? true : throw Expected("a space");
    }

    /// <summary>Consumes a symbol, or a letter in either case.</summary>
    public bool Take(char symbol)
    {
        bool found = Next == symbol || (char.IsAsciiLetter(symbol) && (Next ^ 0x20) == symbol);
        position += found ? 1 : 0;
        return found;
    }

    public bool Take(string word)
    {
        bool found = text.AsSpan(position).StartsWith(word, StringComparison.Ordinal);
        position += found ? word.Length : 0;
        return found;
    }

    public void Require(char symbol)
    {
        if (!Take(symbol))
        {
            throw Expected($"'{symbol}'");
        }
    }

    public ReadOnlySpan<char> Name()
    {
        int start = position;
        if (!char.IsAsciiLetter(Next))
        {
            throw Expected("an instruction");
        }

        while ((char.IsAsciiLetterOrDigit(Next) || Next == '_') && position - start < 64)
        {
            position++;
        }

        return text.AsSpan(start, position - start);
    }

    public long Integer(string what, long most)
    {
        if (!char.IsAsciiDigit(Next))
        {
            throw Expected(what);
        }

        long value = 0;
        for (int start = position; char.IsAsciiDigit(Next); position++)
        {
            value = (value * 10) + (Next - '0');
            if (value > most)
            {
                position = start;
                throw Error($"{what} is beyond the limit of {most}");
            }
        }

        return value;
    }

    /// <summary>Reads the <c>count {</c> of a block whose statement starts at <paramref name="opening"/>.</summary>
    public long BlockHeader(Place opening, long mostRepeats)
    {
        if (openBlocks.Count >= MostNesting)
        {
            throw Error($"repeat blocks nest deeper than the limit of {MostNesting}");
        }

        MoreOnLine();
        long count = Integer("a repeat count", mostRepeats);
        MoreOnLine();
        Require('{');
        openBlocks.Push(opening);
        return count;
    }

    public string Tag()
    {
        if (!Take('['))
        {
            return "";
        }

        var tag = new StringBuilder();
        while (!Take(']'))
        {
            if (Next is '\n' or '\r')
            {
                throw Error("the tag has no closing ']'");
            }

            bool escaped = Take('\\');
            tag.Append(!escaped ? Next : Next switch
            {
                'n' => '\n',
                'r' => '\r',
                'B' => '\\',
                'C' => ']',
                _ => throw Error(@"a tag's escapes are \n, \r, \B and \C"),
            });
            position++;
        }

        return tag.ToString();
    }

    /// <summary>The numbers in parentheses, if any; valid until the next call.</summary>
    /// <param name="blankIsZero">Whether a number may be left out, as in <c>DETECTOR()</c>.</param>
    public ReadOnlySpan<double> Arguments(bool blankIsZero = false)
    {
        if (!Take('('))
        {
            return [];
        }

        int count = 0;
        do
        {
            if (count == arguments.Length)
            {
                throw Error($"there are more arguments than the limit of {arguments.Length}");
            }

            MoreOnLine();
            arguments[count++] = blankIsZero && Next is ',' or ')' ? 0 : Number();
            MoreOnLine();
        }
        while (Take(','));
        Require(')');
        return arguments.AsSpan(0, count);
    }

    private double Number()
    {
        int start = position;
        while (char.IsAsciiDigit(Next) || Next is '.' or '-' or '+' or 'e' or 'E')
        {
            position++;
        }

        ReadOnlySpan<char> digits = text.AsSpan(start, position - start);
        if (double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value))
        {
            return value;
        }

        position = start;
        throw Expected("a finite number");
    }
}
