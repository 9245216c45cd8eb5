using FpnCompiler.Circuits.OpenQasm;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits;

/// <summary>A classical register of an OpenQASM program.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Measurements">
/// For each bit, the index of the last measurement written to it, or -1 if there is none.
/// </param>
internal sealed record QasmRegister(string Name, ImmutableArray<int> Measurements);

/// <summary>An OpenQASM 2 or 3 program of Clifford gates, resets and measurements.</summary>
public sealed class QasmProgram
{
    internal QasmProgram(Circuit circuit, ImmutableArray<QasmRegister> registers) =>
        (Circuit, Registers) = (circuit, registers);

    /// <summary>
    /// Its operations with loops unrolled, each with its line. <c>$n</c> is qubit n, and declared qubits count on in
    /// the order of their declarations. A barrier is a <c>TICK</c> and a delay is nothing. A two-qubit gate that Stim
    /// lacks becomes one that it has, on the same qubits in the same order, between one-qubit gates.
    /// </summary>
    public Circuit Circuit { get; }

    /// <summary>Its classical registers, in the order of their declarations.</summary>
    internal ImmutableArray<QasmRegister> Registers { get; }

    /// <summary>Reads a program.</summary>
    /// <param name="text">The program.</param>
    /// <param name="source">Its name in messages.</param>
    /// <exception cref="InputException">It is malformed, not Clifford, unsupported or beyond a limit.</exception>
    public static QasmProgram Parse(string text, string source = "program") =>
        new QasmReader(new QasmSource(source)).Read(text);

    /// <summary>Reads a <c>.qasm</c> file.</summary>
    /// <exception cref="InputException">
    /// It is unreadable, malformed, not Clifford, unsupported or beyond a limit.
    /// </exception>
    public static QasmProgram Load(string path) => Parse(InputFile.ReadText(path), path);
}
