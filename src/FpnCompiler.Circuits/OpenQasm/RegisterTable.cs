using System.Globalization;
using Antlr4.Runtime;
using FpnCompiler.Files;
using static FpnCompiler.Circuits.OpenQasm.QasmParser;

namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>
/// The qubits or bits that an operand names. A gate is broadcast over a register or slice, even one of size 1.
/// </summary>
internal readonly record struct Selection(int[] Indices, bool IsRegister);

/// <summary>The declared registers. Qubits are numbered through all of them in order, and so are bits.</summary>
internal sealed class RegisterTable(QasmSource source, Arithmetic arithmetic)
{
    private const string Mixed = "physical qubits such as $0 cannot be mixed with declared ones";

    private readonly OrderedDictionary<string, (bool IsQuantum, int First, int Size, bool IsArray)> registers = [];
    private readonly Dictionary<int, int> measurementOfBit = [];
    private int qubitCount;
    private int bitCount;
    private bool hasPhysical;

    public ImmutableArray<QasmRegister> Classical =>
    [
        .. from register in registers
           where !register.Value.IsQuantum
           let bits = Enumerable.Range(register.Value.First, register.Value.Size)
           select new QasmRegister(register.Key, [.. bits.Select(bit => measurementOfBit.GetValueOrDefault(bit, -1))]),
    ];

    public Selection Declare(IToken name, WidthContext? width, bool isQuantum)
    {
        ref int count = ref isQuantum ? ref qubitCount : ref bitCount;
        int size = width is null ? 1 : arithmetic.Integer(width.sum());
        string kind = isQuantum ? "qubits" : "bits";
        string? fault = isQuantum && hasPhysical ? Mixed
            : size < 1 ? "a register needs a size of at least 1"
            : size > QasmSource.MaxBits - count ? $"the program passes the limit of {QasmSource.MaxBits} {kind}"
            : registers.ContainsKey(name.Text) ? $"{Spelling.Quote(name.Text)} is already declared"
            : null;
        if (fault is not null)
        {
            throw source.Error(name, fault);
        }

        registers.Add(name.Text, (isQuantum, count, size, width is not null));
        count += size;
        return new Selection([.. Enumerable.Range(count - size, size)], width is not null);
    }

    public void Record(int bit, int measurement) => measurementOfBit[bit] = measurement;

    public Selection Select(OperandContext operand, bool isQuantum)
    {
        string name = operand.Start.Text;
        if (isQuantum && operand.Start.Type == PHYSICAL_QUBIT)
        {
            hasPhysical = qubitCount == 0 ? true : throw source.Error(operand, Mixed);
            bool isNumber = int.TryParse(name.AsSpan(1), CultureInfo.InvariantCulture, out int qubit);
            return isNumber && qubit < QasmSource.MaxBits
                ? new Selection([qubit], false)
                : throw source.Error(operand, $"physical qubits must be below {QasmSource.MaxBits}");
        }

        if (!registers.TryGetValue(name, out var register) || register.IsQuantum != isQuantum)
        {
            throw source.Error(operand, $"{Spelling.Quote(name)} is not declared as {(isQuantum ? "qubits" : "bits")}");
        }

        if (operand.ChildCount == 1)
        {
            source.Spend(operand, register.Size);
            return new Selection([.. Enumerable.Range(register.First, register.Size)], register.IsArray);
        }

        int[] indices = arithmetic.Members(operand.set(), operand.range());
        for (int i = 0; i < indices.Length; i++)
        {
            indices[i] = indices[i] >= -register.Size && indices[i] < register.Size
                ? register.First + indices[i] + (indices[i] < 0 ? register.Size : 0)
                : throw source.Error(
                    operand, $"index {indices[i]} is outside {Spelling.Quote(name)}, whose size is {register.Size}");
        }

        return indices.Length > 0
            ? new Selection(indices, operand.range() is not { ChildCount: 1 })
            : throw source.Error(operand, "this range is empty");
    }
}
