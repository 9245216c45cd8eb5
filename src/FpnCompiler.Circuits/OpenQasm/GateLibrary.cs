using System.Runtime.InteropServices;
using Antlr4.Runtime;
using FpnCompiler.Files;
using static FpnCompiler.Circuits.OpenQasm.QasmParser;

namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>
/// The gates that a program can call. A definition on one or two qubits is judged by its whole matrix, so it is one
/// gate to the checks, and its parts need not be Clifford: transpilers define <c>ecr</c> by eighth turns. A wider one
/// is expanded.
/// </summary>
internal sealed class GateLibrary(QasmSource source, Arithmetic arithmetic)
{
    // In steps of the source's limit: about what one product of matrices, and one recognition, cost.
    private const int ProductCost = 10;
    private const int RecognitionCost = 500;

    private readonly Dictionary<string, Callee> gates = [];
    private readonly Dictionary<(Callee Gate, string Angles), FormStep[]> forms = [];

    /// <summary>The libraries included so far.</summary>
    public GateSets Included { get; set; }

    public bool IsDefined(string name) => gates.ContainsKey(name);

    public void Define(DefinitionContext definition)
    {
        string name = definition.NAME().GetText();
        string[] parameters = Names(definition.parameters), qubits = Names(definition.qubits);
        var body = new List<Part>();
        foreach (StatementContext statement in definition.statement().Where(s => s is not BarrierContext))
        {
            CallContext call = statement as CallContext
                ?? throw source.Error(statement, "a gate's body can hold only gates");
            if (Resolve(call) is { } callee)
            {
                int[] operands = Array.ConvertAll(call.operands().operand(), operand =>
                    operand.ChildCount == 1 && Array.IndexOf(qubits, operand.Start.Text) is >= 0 and int index
                        ? index : throw source.Error(operand, "a gate's body can act only on the gate's own qubits"));
                source.Spend(call, operands.Length * qubits.Length);
                RequireDistinct(call, operands);
                body.Add(new Part(call, callee, operands));
            }
        }

        int depth = 1 + body.Select(part => part.Gate.Depth).DefaultIfEmpty().Max();
        if (depth > QasmSource.MaxDepth || gates.GetValueOrDefault(name) is { BuiltIn: null })
        {
            throw source.Error(definition.NAME().Symbol, depth > QasmSource.MaxDepth
                ? "gate definitions are nested too deeply" : $"the gate {Spelling.Quote(name)} is already defined");
        }

        gates[name] = new Callee(parameters.Length, qubits.Length)
        { Parameters = parameters, Body = body, Depth = depth, Scope = arithmetic.Scope };
    }

    /// <summary>
    /// The gate that a call names, once its numbers of angles and operands are checked; null for a global phase.
    /// </summary>
    public Callee? Resolve(CallContext call)
    {
        string name = call.Start.Text;
        if (!gates.TryGetValue(name, out Callee? gate) && name != "gphase")
        {
            GateSets visible = Included == GateSets.None ? GateSets.Braket : Included;
            IEnumerable<BuiltInGate> known = BuiltInGates.ByName[name];
            string hint = known.Any(g => g.Sets.HasFlag(GateSets.Stdgates)) ? "; add include \"stdgates.inc\";" : "";
            BuiltInGate builtIn = known.FirstOrDefault(g => (g.Sets & visible) != 0)
                ?? throw source.Error(call, $"the gate {Spelling.Quote(name)} is not defined{hint}");
            gates[name] = gate = new Callee(builtIn.Parameters, builtIn.Qubits) { BuiltIn = builtIn };
        }

        (int angles, int qubits) = (gate?.AngleCount ?? 1, gate?.QubitCount ?? 0);

        // A list's children are its items and the commas between them.
        static int Length(ParserRuleContext? list) => ((list?.ChildCount ?? 0) + 1) / 2;
        return Length(call.sums()) == angles && Length(call.operands()) == qubits
            ? gate : throw source.Error(call, $"{Spelling.Quote(name)} takes {angles} angle(s) and {qubits} qubit(s)");
    }

    public double[] Angles(CallContext call) =>
        call.sums() is { } sums ? Array.ConvertAll(sums.sum(), arithmetic.Real) : [];

    /// <summary>Hands each table gate of a call to <paramref name="emit"/>, with its qubits.</summary>
    public void Apply(CallContext call, Callee gate, double[] angles, int[] qubits, Action<Gate, int[]> emit)
    {
        RequireDistinct(call, qubits);
        source.Spend(call, qubits.Length);
        if (qubits.Length > 2 && gate.BuiltIn is null)
        {
            RunBody(gate, angles, (part, inner) => Apply(
                part.Call, part.Gate, inner, Array.ConvertAll(part.Operands, i => qubits[i]), emit));
            return;
        }

        // The angles' bytes, as a key that compares by value.
        var key = (gate, new string(MemoryMarshal.Cast<double, char>(angles)));
        if (!forms.TryGetValue(key, out FormStep[]? form))
        {
            source.Spend(call, RecognitionCost * qubits.Length * qubits.Length * qubits.Length);
            form = qubits.Length > 2 ? null : CliffordForm.Of(Matrix(gate, angles));
            forms[key] = form ?? throw source.Error(
                call.sums() ?? (ParserRuleContext)call, $"{Spelling.Quote(call.Start.Text)} is not a Clifford gate"
                + angles.Length switch { 0 => "", 1 => " at this angle", _ => " at these angles" });
        }

        foreach (FormStep step in form)
        {
            emit(step.Gate, step.Gate.Arity == qubits.Length ? qubits : [qubits[step.Operand]]);
        }
    }

    private Unitary Matrix(Callee gate, double[] angles)
    {
        if (gate.BuiltIn is { } builtIn)
        {
            return builtIn.Matrix!(angles);
        }

        Unitary product = gate.QubitCount == 1 ? Unitary.I : Unitary.I.Beside(Unitary.I);
        RunBody(gate, angles, (part, inner) =>
        {
            source.Spend(part.Call, ProductCost);
            Unitary matrix = Matrix(part.Gate, inner);
            matrix = matrix.Size < product.Size ? matrix.Beside(Unitary.I) : matrix;
            product = product.Then(part.Operands[0] == 0 ? matrix : Unitary.Swap.Then(matrix).Then(Unitary.Swap));
        });
        return product;
    }

    private void RunBody(Callee gate, double[] angles, Action<Part, double[]> run)
    {
        ImmutableDictionary<string, Number> outer = arithmetic.Scope;
        arithmetic.Scope = gate.Scope.SetItems(
            gate.Parameters.Zip(angles, (name, angle) => KeyValuePair.Create(name, new Number(angle))));
        gate.Body.ForEach(part => run(part, Angles(part.Call)));
        arithmetic.Scope = outer;
    }

    private string[] Names(NamesContext? list)
    {
        string[] names = Array.ConvertAll(list?.NAME() ?? [], name => name.GetText());
        return names.Distinct().Count() == names.Length
            ? names
            : throw source.Error(list!, "a name appears twice in this list");
    }

    private void RequireDistinct(CallContext call, int[] qubits)
    {
        if (qubits is [int a, int b] ? a == b : qubits.Length > 2 && qubits.Distinct().Count() < qubits.Length)
        {
            throw source.Error(call, "this gate is given the same qubit twice");
        }
    }

    /// <summary>One call in a definition's body, on some of the definition's qubits.</summary>
    internal sealed record Part(CallContext Call, Callee Gate, int[] Operands);

    /// <summary>A built-in or defined gate.</summary>
    internal sealed class Callee(int angleCount, int qubitCount)
    {
        public int AngleCount => angleCount;

        public int QubitCount => qubitCount;

        public BuiltInGate? BuiltIn { get; init; }

        public string[] Parameters { get; init; } = [];

        public List<Part> Body { get; init; } = [];

        public ImmutableDictionary<string, Number> Scope { get; init; } = ImmutableDictionary<string, Number>.Empty;

        public int Depth { get; init; }
    }
}
