using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Networks;
using FpnCompiler.Scheduling;

namespace FpnCompiler.Design.Paper;

/// <summary>The construction of Vittal et al., arXiv:2409.14283.</summary>
internal sealed class PaperStrategy : StrategyDefinition
{
    private static readonly Pass[] Unshared = [AddParityQubits.Pass, AddFlags.Pass];

    // Merging goes first, so that sharing counts a face's two checks as one user of a flag.
    public static Pass[] Shared { get; } = [.. Unshared, MergeFaces.Pass, ShareFlags.Pass];

    public override Pass[][] Sequences => [Shared, Unshared];

    /// <summary>
    /// Bounds on the qubits of <see cref="Shared"/> with its proxies. At best every flag is shared. At worst none is,
    /// and each coupler beyond the degree limit takes a proxy.
    /// </summary>
    public static (int Least, int Most) QubitBounds(CssCode code, int maxDegree)
    {
        ImmutableArray<Face> faces = Face.Merged(code);
        int flags = faces.Sum(face => face.Qubits.Length / 2);
        int proxies = faces.SelectMany(face => face.Qubits).CountBy(qubit => qubit).Select(qubit => qubit.Value)
            .Concat(faces.Select(face => (face.Qubits.Length + 1) / 2)).Sum(degree => Math.Max(0, degree - maxDegree));
        return (code.N + faces.Length + (flags / 2), code.N + faces.Length + flags + proxies);
    }

    public override Candidate Design(Candidate start) => start.Then(start.Context.ShareFlags ? Shared : Unshared);

    public override ScheduledRound Schedule(Network network, int effort) => Scheduler.Greedy(network);
}
