using FpnCompiler.Networks;

namespace FpnCompiler.Design;

/// <summary>Checks the network after each pass, and keeps it for <c>--dump-passes</c>.</summary>
internal sealed class PassLog
{
    private readonly List<(string Name, Network Network)> stages = [];

    public IReadOnlyList<(string Name, Network Network)> Stages => stages;

    public Network After(string pass, Network network, int? maxDegree = null)
    {
        NetworkInvariants.Check(network, maxDegree);
        stages.Add((pass, network));
        return network;
    }
}
