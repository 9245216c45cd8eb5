using FpnCompiler.Algorithms.Algebra;
using FpnCompiler.Codes;
using FpnCompiler.Files;

namespace FpnCompiler.Verification.Structure;

/// <summary>A step of a mid-cycle round, as <c>network.json</c> declares it.</summary>
internal sealed class DeclaredStep
{
    private readonly ILookup<(int Layer, int Qubit, Basis Basis), int> spreadTo;
    private readonly int layerCount;
    private readonly HashSet<int> measured;

    public DeclaredStep(YamlValue phase, int checkCount, Func<YamlValue, (int, int)> readPair)
    {
        Measured = [.. phase["ancillas"].Items.Select(use => use["qubit"].AsInt(0, JsonValues.MaxQubit))];
        measured = [.. Measured];
        IReadOnlyList<YamlValue> layers = phase["contraction"].Items;
        layerCount = layers.Count;
        if (Measured.Length == 0)
        {
            throw phase["ancillas"].Error("a phase must measure a qubit");
        }

        // Gates that meet are no layer, and could fold different operators onto the same one.
        foreach (YamlValue layer in layers)
        {
            int[] qubits = [.. layer.Items.Select(readPair).SelectMany(gate => new[] { gate.Item1, gate.Item2 })];
            if (qubits.Distinct().Count() < qubits.Length)
            {
                throw layer.Error("a qubit is in two gates of this layer");
            }
        }

        spreadTo = (
            from layer in layers.Index()
            from gate in layer.Item.Items.Select(readPair)
            from way in new[] { (gate.Item1, gate.Item2, Basis.X), (gate.Item2, gate.Item1, Basis.Z) }
            select (From: (layer.Index, way.Item1, way.Item3), To: way.Item2)).ToLookup(way => way.From, way => way.To);
        foreach (YamlValue reading in phase["readings"].Items)
        {
            int qubit = reading["qubit"].AsInt(0, JsonValues.MaxQubit);
            int[] folded = reading.Optional("pair")?.AsIndices(JsonValues.MaxQubit) ?? [qubit];
            if (!measured.Contains(qubit))
            {
                throw reading["qubit"].Error("this qubit is not among those that the phase measures");
            }

            if (!Readings.TryAdd(reading["check"].AsInt(0, checkCount - 1), (Array.IndexOf(Measured, qubit), folded)))
            {
                throw reading["check"].Error("this check is read twice in one phase");
            }
        }
    }

    /// <summary>The qubits that it measures, in the order of the record.</summary>
    public int[] Measured { get; }

    /// <summary>
    /// For each check that it reads, the position of its outcome and the qubits that it is folded onto.
    /// </summary>
    public Dictionary<int, (int Outcome, int[] Folded)> Readings { get; } = [];

    /// <summary>Those of the qubits that wait while the step is measured.</summary>
    public int[] Waiting(IEnumerable<int> qubits) => [.. qubits.Where(qubit => !measured.Contains(qubit))];

    /// <summary>The physical qubits on which an operator acts after the step's contraction, ascending.</summary>
    public ImmutableArray<int> Folded(Basis basis, IEnumerable<int> qubits)
    {
        ImmutableArray<int> support = SparseMatrix.Sum(qubits);
        for (int layer = 0; layer < layerCount; layer++)
        {
            support = SparseMatrix.Sum(support.SelectMany(qubit => spreadTo[(layer, qubit, basis)].Append(qubit)));
        }

        return support;
    }
}
