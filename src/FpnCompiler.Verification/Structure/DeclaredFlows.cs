using FpnCompiler.Codes;
using FpnCompiler.Files;

namespace FpnCompiler.Verification.Structure;

/// <summary>X or Z on each of some physical qubits.</summary>
internal sealed record NamedOperator(string Name, Basis Basis, int[] Qubits);

/// <summary>The product of the inputs before a segment, times some of its outcomes, is the output after it.</summary>
/// <param name="Place">Where the file declares it.</param>
/// <param name="Inputs">Indices of operators.</param>
/// <param name="Output">The index of an operator, or null if it closes a detector or an observable.</param>
/// <param name="Measurements">Positions in the segment's own record.</param>
/// <param name="Observable">The observable that it closes.</param>
internal sealed record DeclaredFlow(Place Place, int[] Inputs, int? Output, int[] Measurements, int? Observable);

/// <summary>
/// A stretch of the circuit that ends with its last measurement, and runs <paramref name="Repeats"/> times.
/// </summary>
internal sealed record DeclaredSegment(string Name, int Repeats, int Measurements, List<DeclaredFlow> Flows);

/// <summary>The content of a <c>.flows.json</c> file.</summary>
internal sealed record DeclaredFlows(NamedOperator[] Operators, DeclaredSegment[] Segments)
{
    public const string Suffix = ".flows.json";

    /// <exception cref="InputException">It is malformed.</exception>
    public static DeclaredFlows Parse(string text, string source)
    {
        YamlValue json = YamlValue.ParseJson(text, source).CheckFormatVersion();
        NamedOperator[] operators = [.. json["operators"].Items.Select(ReadOperator)];
        DeclaredSegment[] segments = [.. json["segments"].Items.Select(ReadSegment)];
        foreach (YamlValue flow in json["flows"].Items)
        {
            DeclaredSegment segment = segments[flow["segment"].AsInt(0, segments.Length - 1)];
            int? output = flow.Optional("output")?.AsInt(0, operators.Length - 1);
            int? observable = flow.Optional("observable")?.AsInt(0);
            if (output is not null && observable is not null)
            {
                throw flow.Error("a flow that closes an observable has no output");
            }

            segment.Flows.Add(new DeclaredFlow(
                flow.Place,
                flow["inputs"].AsIndices(operators.Length - 1),
                output,
                flow["measurements"].AsIndices(segment.Measurements - 1),
                observable));
        }

        return new DeclaredFlows(operators, segments);
    }

    /// <summary>For example <c>the flow X3 → 1 at line 40</c>.</summary>
    public string Describe(DeclaredFlow flow)
    {
        string inputs = string.Join(" * ", flow.Inputs.Select(input => Operators[input].Name).DefaultIfEmpty("1"));
        string output = flow.Output is { } index ? Operators[index].Name : "1";
        return $"the flow {inputs} → {output} at line {flow.Place.Line}";
    }

    private static NamedOperator ReadOperator(YamlValue json) =>
        new(json["name"].AsString(), json["basis"].AsBasis(), json["qubits"].AsIndices(JsonValues.MaxQubit));

    // Measurements are what tells where a segment ends, so only the preparation may have none.
    private static DeclaredSegment ReadSegment(YamlValue json, int index) => new(
        json["name"].AsString(),
        index == 0 ? json["repeats"].AsInt(1, 1) : json["repeats"].AsInt(1),
        json["measurements"].AsInt(index == 0 ? 0 : 1),
        []);
}
