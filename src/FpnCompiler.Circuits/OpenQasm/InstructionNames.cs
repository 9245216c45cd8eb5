namespace FpnCompiler.Circuits.OpenQasm;

/// <summary>IBM's names for a device's other measurements and resets.</summary>
internal static class InstructionNames
{
    /// <summary>Whether a name is the standard one with a number, as <c>measure_2</c> is of <c>measure</c>.</summary>
    public static bool IsVariant(string name, string standard) =>
        name.Split('_') is [var stem, { Length: > 0 } number] && stem == standard && number.All(char.IsAsciiDigit);
}
