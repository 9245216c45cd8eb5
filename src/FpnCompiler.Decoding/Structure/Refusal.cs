using FpnCompiler.Files;

namespace FpnCompiler.Decoding.Structure;

/// <summary>The error of a decoder that does not fit a model.</summary>
internal static class Refusal
{
    public static InputException Of(string decoder, string cause) =>
        new($"{decoder} does not fit this model: {cause}; relay-bp takes any model");
}
