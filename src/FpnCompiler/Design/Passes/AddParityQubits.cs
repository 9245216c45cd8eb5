using FpnCompiler.Codes;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Passes;

/// <summary>The first network: each check has one ancilla, coupled to all its data qubits.</summary>
internal static class AddParityQubits
{
    public static Pass Pass { get; } = Pass.Of("parity", (network, _) => Run(network.Code));

    public static Network Run(CssCode code)
    {
        Gadget Star(Check check, int index)
        {
            int root = code.N + index;
            return new Gadget(index, check.Basis, 0, root, [], [.. check.Qubits.Select(q => new Contact(root, q))]);
        }

        return Phases.Assign(new Network(code, [.. Enumerable.Range(0, code.N)], [.. code.Checks.Select(Star)]));
    }
}
