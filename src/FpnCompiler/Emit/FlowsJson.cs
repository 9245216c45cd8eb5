using FpnCompiler.Files;
using FpnCompiler.Protocols;

namespace FpnCompiler.Emit;

/// <summary>
/// <c>*.flows.json</c>: an experiment's segments and the flows that they declare. docs/compiler.md gives the format.
/// </summary>
internal static class FlowsJson
{
    private const int FormatVersion = 1;

    public static string Of(ImmutableArray<ChainedSegment> chain)
    {
        Segment[] segments = [.. chain.Select(run => run.Segment)];
        IEnumerable<PauliOperator?> outputs = segments.SelectMany(segment => segment.Flows).Select(flow => flow.Output);
        PauliOperator[] operators = [.. outputs.OfType<PauliOperator>().Distinct()];
        var number = operators.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return JsonText.Of(new
        {
            formatVersion = FormatVersion,
            operators = operators.Select(op => new { name = op.Name, basis = op.Basis.ToString(), qubits = op.Qubits }),
            segments = segments.Select(segment =>
                new { name = segment.Name, repeats = segment.Repeats, measurements = segment.MeasurementCount }),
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
