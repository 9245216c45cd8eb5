using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>The generated parser, made to yield one statement at a time and to stop at the first error.</summary>
internal sealed class StatementParser : QasmParser
{
    private readonly QasmSource source;
    private int depth;

    public StatementParser(string text, QasmSource source)
        : base(new UnbufferedTokenStream(new QasmLexer(new AntlrInputStream(text), TextWriter.Null, TextWriter.Null)))
    {
        this.source = source;
        RemoveErrorListeners();
        ErrorHandler = new Refusal(source);
        Interpreter.PredictionMode = PredictionMode.SLL;
    }

    public IEnumerable<StatementContext> Statements()
    {
        while (TokenStream.LA(1) != Eof)
        {
            yield return statement();
        }
    }

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        if (++depth > QasmSource.MaxDepth)
        {
            throw source.Error(CurrentToken, "brackets or blocks are nested too deeply");
        }

        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        depth--;
        base.ExitRule();
    }

    private sealed class Refusal(QasmSource source) : DefaultErrorStrategy
    {
        private const int MostTokensListed = 4;

        public override void Sync(Parser recognizer)
        {
        }

        public override void ReportError(Parser recognizer, RecognitionException e) =>
            throw Refuse(
                e.OffendingToken, e is InputMismatchException ? recognizer.GetExpectedTokens() : new IntervalSet());

        public override IToken RecoverInline(Parser recognizer) =>
            throw Refuse(recognizer.CurrentToken, recognizer.GetExpectedTokens());

        private static string Describe(int type) => type switch
        {
            NAME => "a name",
            INTEGER => "a whole number",
            REAL => "a number",
            STRING => "a quoted file name",
            PHYSICAL_QUBIT => "a qubit",
            _ => DefaultVocabulary.GetDisplayName(type),
        };

        private InputException Refuse(IToken token, IntervalSet expected)
        {
            string found = token.Type == Eof ? "the end of the file" : Spelling.Quote(token.Text);
            return source.Error(token, token.Type switch
            {
                UNSUPPORTED => $"{found} is not supported: "
                    + "only fixed circuits of Clifford gates, resets and measurements are read",
                OPEN_COMMENT => "this comment is never closed",
                _ when expected.Count is > 0 and <= MostTokensListed =>
                    $"expected {string.Join(" or ", expected.ToList().Select(Describe))}, and found {found}",
                _ => $"did not expect {found} here",
            });
        }
    }
}
