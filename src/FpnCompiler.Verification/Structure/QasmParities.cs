using FpnCompiler.Circuits;
using FpnCompiler.Files;

namespace FpnCompiler.Verification.Structure;

/// <summary>Gives an OpenQASM program the detectors of its map.</summary>
internal static class QasmParities
{
    // Only which faults are possible matters to the distance; a decoder also needs some probability.
    private static readonly ImmutableArray<double> Chance = [1e-3];

    /// <summary>
    /// The map's parities as sets of the program's measurements, which may come in any order; or what prevents that.
    /// </summary>
    public static (Parities? Parities, string? Fault) Of(QasmProgram program, DetectorMap map, Network? network)
    {
        var declared = program.Registers.ToDictionary(register => register.Name, register => register.Measurements);
        var measurementOfBit = new List<int>();
        foreach (BitRegister register in map.Registers)
        {
            if (!declared.TryGetValue(register.Name, out ImmutableArray<int> bits) || bits.Length != register.Size)
            {
                return (null, $"it has no register {Spelling.Quote(register.Name)} of {register.Size} bits, "
                    + "which the detector map needs");
            }

            if (bits.IndexOf(-1) is >= 0 and int bit)
            {
                return (null, $"nothing is measured into {register.Name}[{bit}]");
            }

            measurementOfBit.AddRange(bits);
        }

        return (new Parities(Renumber(map.Detectors), Renumber(map.Observables), network), null);

        ImmutableArray<BitParity> Renumber(ImmutableArray<BitParity> parities) =>
            [.. parities.Select(one => one with { Bits = [.. one.Bits.Select(bit => measurementOfBit[bit])] })];
    }

    /// <summary>
    /// The program with its detectors, and with any Pauli fault possible on each two-qubit gate, reset and measurement.
    /// A fault on a one-qubit gate, or while idle, equals one of those.
    /// </summary>
    public static Circuit WithFaults(QasmProgram program, GateList gates, Parities parities)
    {
        var operations = ImmutableArray.CreateBuilder<Operation>();
        foreach (Instruction instruction in program.Circuit.Flattened())
        {
            Gate gate = instruction.Gate;
            operations.Add(gate.Measures ? instruction with { Arguments = Chance } : instruction);
            if (gate.Arity == 2 || gate.Kind is GateKind.Reset or GateKind.Measure)
            {
                Gate noise = gate.Arity == 2 ? Gate.Depolarize2 : Gate.Depolarize1;
                operations.Add(instruction with { Gate = noise, Arguments = Chance });
            }
        }

        for (int i = 0; i < parities.Count; i++)
        {
            ImmutableArray<GateTarget> records =
                [.. parities[i].Bits.Select(bit => GateTarget.Record(bit - gates.Measurements.Count))];
            operations.Add(i < parities.DetectorCount
                ? new Instruction(Gate.Detector, records, parities[i].Coordinates)
                : new Instruction(Gate.ObservableInclude, records, [i - parities.DetectorCount]));
        }

        return new Circuit(operations.DrainToImmutable()) { Source = program.Circuit.Source };
    }
}
