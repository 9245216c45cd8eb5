using Antlr4.Runtime;
using FpnCompiler.Files;
using static FpnCompiler.Circuits.OpenQasm.QasmParser;

namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>Runs a program's statements, and collects the circuit that they describe.</summary>
internal sealed class QasmReader
{
    private static readonly string[] TimeUnits = ["dt", "ns", "us", "µs", "μs", "ms", "s"];

    private readonly QasmSource source;
    private readonly Arithmetic arithmetic;
    private readonly GateLibrary gates;
    private readonly RegisterTable registers;
    private readonly ImmutableArray<Operation>.Builder operations = ImmutableArray.CreateBuilder<Operation>();
    private int measurements;
    private int line;

    public QasmReader(QasmSource source)
    {
        this.source = source;
        arithmetic = new Arithmetic(source);
        gates = new GateLibrary(source, arithmetic);
        registers = new RegisterTable(source, arithmetic);
    }

    public QasmProgram Read(string text)
    {
        bool isFirst = true;
        foreach (StatementContext statement in new StatementParser(text, source).Statements())
        {
            RunGlobal(statement, isFirst);
            isFirst = false;
        }

        return isFirst
            ? throw new InputException(new Place(source.Name), "there is no OpenQASM program in it")
            : new QasmProgram(new Circuit(operations.DrainToImmutable()) { Source = source.Name }, registers.Classical);
    }

    private void RunGlobal(StatementContext statement, bool isFirst)
    {
        line = statement.Start.Line;
        switch (statement)
        {
            case VersionContext version when isFirst:
                source.IsVersion2 = version.number.Text.Split('.')[0] is var major and ("2" or "3")
                    ? major == "2" : throw source.Error(version.number, "only OpenQASM 2 and 3 are read");
                break;
            case IncludeContext include:
                gates.Included |= include.STRING().GetText()[1..^1] switch
                {
                    "stdgates.inc" => GateSets.Stdgates,
                    "qelib1.inc" => GateSets.Qelib,
                    _ =>
                        throw source.Error(include.STRING().Symbol, "only stdgates.inc and qelib1.inc can be included"),
                };
                break;
            case DeclarationContext declaration:
                Selection declared =
                    registers.Declare(declaration.NAME().Symbol, declaration.width(), declaration.kind.Text == "qubit");
                if (declaration.operand() is { } measured)
                {
                    Measure(measured, declaration.kind.Text == "bit"
                        ? declared : throw source.Error(declaration, "a qubit cannot hold a result"));
                }

                break;
            case OldDeclarationContext old:
                registers.Declare(old.NAME().Symbol, old.width(), old.kind.Text == "qreg");
                break;
            case DefinitionContext definition:
                gates.Define(definition);
                break;
            case InputContext input:
                arithmetic.Inputs.Add(input.NAME().GetText());
                break;
            default:
                Run(statement);
                break;
        }
    }

    private void Run(StatementContext statement)
    {
        source.Spend(statement);
        line = statement.Start.Line;
        switch (statement)
        {
            case CallContext call when InstructionNames.IsVariant(call.Start.Text, "reset")
                && call.sums() is null && call.operands() is not null && !gates.IsDefined(call.Start.Text):
                Emit(Gate.R, [.. Qubits(call.operands()).SelectMany(operand => operand.Indices)]);
                break;
            case CallContext call:
                Call(call);
                break;
            case MeasurementContext { name: { Type: NAME } name }
                when !InstructionNames.IsVariant(name.Text, "measure"):
                throw source.Error(
                    name, $"{Spelling.Quote(name.Text)} is neither measure nor a name such as measure_2");
            case MeasurementContext measurement:
                Measure(measurement.qubit, registers.Select(measurement.bit, isQuantum: false));
                break;
            case ArrowMeasurementContext arrow:
                Measure(arrow.qubit, arrow.bit is null ? null : registers.Select(arrow.bit, isQuantum: false));
                break;
            case ResetContext reset:
                Emit(Gate.R, registers.Select(reset.operand(), isQuantum: true).Indices);
                break;
            case BarrierContext barrier:
                Qubits(barrier.operands());
                Emit(Gate.Tick, []);
                break;
            case DelayContext delay:
                CheckUnit(delay.duration());
                Qubits(delay.operands());
                break;
            case BoxContext box:
                CheckUnit(box.duration());
                RunBlock(box.statement(), arithmetic.Scope);
                break;
            case LoopContext loop:
                Loop(loop);
                break;
            case ConstantContext constant:
                Define(constant);
                break;

            // Other pragmas add noise or gates, so to pass over them would be to read another circuit.
            case PragmaContext when statement.Start.Text.Split("//")[0]
                .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [_, "braket", "verbatim"]:
                break;
            default:
                throw source.Error(statement, statement switch
                {
                    PragmaContext => "the only pragma supported is 'braket verbatim'",
                    VersionContext => "the version must be the first statement",
                    _ => "this statement is supported only outside loops and boxes",
                });
        }
    }

    private void Define(ConstantContext constant)
    {
        IToken name = constant.NAME().Symbol;
        if (arithmetic.Scope.ContainsKey(name.Text))
        {
            throw source.Error(name, $"{Spelling.Quote(name.Text)} is already defined");
        }

        bool isInteger = constant.type().kind.Text != "float";
        double value = isInteger ? arithmetic.Integer(constant.sum()) : arithmetic.Real(constant.sum());
        arithmetic.Scope = arithmetic.Scope.Add(name.Text, new Number(value, isInteger));
    }

    private void Loop(LoopContext loop)
    {
        if (loop.range() is { ChildCount: 1 } range)
        {
            throw source.Error(range, "a loop needs a range, such as [0:4]");
        }

        StatementContext[] body = loop.body().statement();
        bool isInteger = loop.type()?.kind.Text != "float";
        foreach (int value in arithmetic.Members(loop.set(), loop.range()))
        {
            RunBlock(body, arithmetic.Scope.SetItem(loop.NAME().GetText(), new Number(value, isInteger)));
        }
    }

    private void RunBlock(StatementContext[] body, ImmutableDictionary<string, Number> scope)
    {
        (ImmutableDictionary<string, Number> outer, arithmetic.Scope) = (arithmetic.Scope, scope);
        Array.ForEach(body, Run);
        arithmetic.Scope = outer;
    }

    private void Call(CallContext call)
    {
        GateLibrary.Callee? gate = gates.Resolve(call);
        double[] angles = gates.Angles(call);
        Selection[] operands = Qubits(call.operands());
        int width = 0;
        foreach (Selection operand in operands)
        {
            width = !operand.IsRegister ? width
                : width == 0 || width == operand.Indices.Length ? operand.Indices.Length
                : throw source.Error(call.operands(), "these registers differ in size");
        }

        for (int i = 0; gate is not null && i < Math.Max(width, 1); i++)
        {
            int[] qubits = Array.ConvertAll(operands, operand => operand.Indices[operand.IsRegister ? i : 0]);
            gates.Apply(call, gate, angles, qubits, Emit);
        }
    }

    private void Measure(OperandContext operand, Selection? into)
    {
        int[] qubits = registers.Select(operand, isQuantum: true).Indices, bits = into?.Indices ?? [];
        if (into is not null && bits.Length != qubits.Length)
        {
            throw source.Error(operand, $"{qubits.Length} qubit(s) are measured into {bits.Length} bit(s)");
        }

        for (int i = 0; i < bits.Length; i++)
        {
            registers.Record(bits[i], measurements + i);
        }

        measurements += qubits.Length;
        Emit(Gate.M, qubits);
    }

    private Selection[] Qubits(OperandsContext? list) =>
        Array.ConvertAll(list?.operand() ?? [], o => registers.Select(o, isQuantum: true));

    private void CheckUnit(DurationContext? duration)
    {
        if (duration?.Stop is IToken unit && !TimeUnits.Contains(unit.Text))
        {
            throw source.Error(unit, "a duration's unit must be dt, ns, us, ms or s");
        }
    }

    private void Emit(Gate gate, int[] qubits) => operations.Add(operations.Count < QasmSource.MaxOperations
        ? new Instruction(gate, [.. Array.ConvertAll(qubits, GateTarget.Qubit)], []) { Line = line }
        : throw new InputException(
            new Place(source.Name, line),
            $"unrolled, the program passes the limit of {QasmSource.MaxOperations} operations"));
}
