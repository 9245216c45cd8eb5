using FpnCompiler.Networks;

namespace FpnCompiler.Design.Passes;

/// <summary>A named step from one network to the next. It depends on nothing but the network and the context.</summary>
/// <param name="Name">Its name in <c>--dump-passes</c> and for <c>Compiler.RunPass</c>.</param>
/// <param name="Run">Gives the candidate with the pass's result added, by <see cref="Candidate.After"/>.</param>
internal sealed record Pass(string Name, Func<Candidate, Candidate> Run)
{
    /// <summary>A pass that only changes the network.</summary>
    public static Pass Of(string name, Func<Network, DesignContext, Network> change) =>
        new(name, before => before.After(name, change(before.Network, before.Context)));
}
