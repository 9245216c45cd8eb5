using System.Text;
using FpnCompiler.Codes;

namespace FpnCompiler.Networks;

/// <summary>
/// A Flag-Proxy Network (Vittal et al., arXiv:2409.14283): the qubits and couplers on which a code is measured.
/// </summary>
/// <param name="Code">The code.</param>
/// <param name="DataQubits">The physical qubit that holds each qubit of the code.</param>
/// <param name="Gadgets">One for each check, in the code's order.</param>
public sealed record Network(CssCode Code, ImmutableArray<int> DataQubits, ImmutableArray<Gadget> Gadgets)
{
    internal int PhaseCount => Gadgets.Select(gadget => gadget.Phase + 1).DefaultIfEmpty().Max();

    /// <summary>The physical qubits in use, ascending.</summary>
    public ImmutableArray<int> Qubits() =>
        [.. DataQubits.Concat(Gadgets.SelectMany(g => g.Ancillas.Concat(g.Proxies))).Distinct().Order()];

    /// <summary>The couplers in use, ascending, each with its lower qubit first.</summary>
    public ImmutableArray<(int A, int B)> Couplers()
    {
        HashSet<(int, int)> couplers = [];
        foreach (Gadget gadget in Gadgets)
        {
            foreach ((int near, int far) in gadget.Edges)
            {
                int[] path = [near, .. gadget.Route(near, far), far];
                couplers.UnionWith(path.Zip(path.Skip(1), (a, b) => (Math.Min(a, b), Math.Max(a, b))));
            }
        }

        return [.. couplers.Order()];
    }

    /// <summary>One line for each gadget: its tree, and in brackets the proxies on the way to a qubit.</summary>
    public override string ToString()
    {
        var text = new StringBuilder($"{Qubits().Length} qubits, {Couplers().Length} couplers, degree {MaxDegree()}\n");
        foreach (Gadget gadget in Gadgets)
        {
            text.Append(FormattableString.Invariant(
                $"{Code.Checks[gadget.Check].Name} phase {gadget.Phase}: {Tree(gadget, gadget.Root)}\n"));
        }

        return text.ToString();
    }

    /// <summary>The number of couplers at each qubit that has any.</summary>
    internal IEnumerable<KeyValuePair<int, int>> Degrees() => Degrees(Couplers());

    internal int MaxDegree() => MaxDegree(Couplers());

    internal static int MaxDegree(IEnumerable<(int A, int B)> couplers) =>
        Degrees(couplers).Select(degree => degree.Value).DefaultIfEmpty().Max();

    /// <summary>Numbers the qubits from 0 without gaps, in their present order.</summary>
    internal Network Renumbered()
    {
        Dictionary<int, int> number = Qubits().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return Renamed(qubit => number[qubit]);
    }

    /// <summary>The same network on other qubits.</summary>
    internal Network Renamed(Func<int, int> qubit) =>
        new(Code, [.. DataQubits.Select(qubit)], [.. Gadgets.Select(gadget => gadget.Renamed(qubit))]);

    private static IEnumerable<KeyValuePair<int, int>> Degrees(IEnumerable<(int A, int B)> couplers) =>
        couplers.SelectMany(c => new[] { c.A, c.B }).CountBy(qubit => qubit);

    private static string Tree(Gadget gadget, int ancilla)
    {
        IEnumerable<string> branches = gadget.MovesOf(ancilla).Where(move => move.Kind != MoveKind.Close).Select(move =>
            string.Concat(gadget.Route(ancilla, move.Far).Select(proxy => $"[{proxy}]"))
            + (move.Kind == MoveKind.Open ? Tree(gadget, move.Far) : $"d{move.Far}"));
        return $"{ancilla}({string.Join(' ', branches)})";
    }
}
