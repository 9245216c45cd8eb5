using FpnCompiler.Files;
using FpnCompiler.Protocols;

namespace FpnCompiler.Emit;

/// <summary><c>*.flows.json</c>: an experiment's segments and the flows that they declare. docs/compiler.md gives the format.</summary>
internal static class FlowsJson
{
    private const int FormatVersion = 1;

    public static string Of(ImmutableArray<ChainedSegment> chain)
    {
        Segment[] segments = [.. chain.Select(run => run.Segment)];
        PauliOperator[] operators =
            [.. segments.SelectMany(segment => segment.Flows).Select(flow => flow.Output).OfType<PauliOperator>().Distinct()];
        Dictionary<PauliOperator, int> number = operators.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return JsonText.Of(new
        {
            formatVersion = FormatVersion,
            operators = operators.Select(pauli => new { name = pauli.Name, basis = pauli.Basis.ToString(), qubits = pauli.Qubits }),
            segments = segments.Select(s => new { name = s.Name, repeats = s.Repeats, measurements = s.MeasurementCount }),
            flows = segments.SelectMany((segment, index) => segment.Flows.Select(flow => new
            {
                segment = index,
                inputs = flow.Inputs.Select(input => number[input]),
                output = flow.Output is null ? (int?)null : number[flow.Output],
                measurements = flow.Measurements,
                observable = flow.Output is null ? flow.Observable : null,
            })),
        });
    }
}
