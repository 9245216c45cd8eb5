using System.Globalization;
using System.Text.RegularExpressions;
using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>
/// Reads a Google device as Cirq ships it: a specification in protobuf text, and a calibration in JSON.
/// </summary>
internal static partial class CirqImporter
{
    public static Device Read(TextProto specification, YamlValue calibration, string name)
    {
        double? Ns(string gate) => specification.All("valid_gates").FirstOrDefault(entry => entry.All(gate).Any())
            ?.All("gate_duration_picos").FirstOrDefault()?.AsNumber() / 1000;
        double Needed(string gate) =>
            Ns(gate) ?? throw new InputException(specification.Place, $"valid_gates gives no duration for {gate}");
        var device = new Device(name, "Google device, from Cirq's files.")
        {
            Durations = new Durations(Needed("phased_xz"), Needed("cz"), Needed("meas"), Ns("reset") ?? 0),
            HasReset = Ns("reset") is not null,
        };
        device.Notes.Add("Qubits are numbered row by row; the one named row_column has position [row, column].");

        var metrics = new Dictionary<(string Name, string Targets), YamlValue>();
        foreach (YamlValue metric in calibration["metrics"]["metrics"].Items)
        {
            if (metric.Optional("targets") is { } targets && metric["values"].Items is [var first, ..])
            {
                string qubits = Key(targets.Items.Select(DeviceJson.Word));
                metrics[(DeviceJson.Word(metric["name"]), qubits)] = first;
            }
        }

        double? Metric(string metric, double most, params string[] qubits) =>
            metrics.GetValueOrDefault((metric, Key(qubits)))?.Optional("doubleVal")?.AsDouble(0, most);

        var indices = new Dictionary<string, int>();
        IEnumerable<TextProto> named = specification.All("valid_qubits").DistinctBy(qubit => qubit.Text);
        foreach (TextProto qubit in named.OrderBy(RowAndColumn))
        {
            string id = qubit.Text;
            int index = indices[id] = indices.Count;
            device.Qubits[index] = new DeviceQubit(index)
            {
                // Positions become QUBIT_COORDS, which stimcirq reads as GridQubit(row, column).
                Position = RowAndColumn(qubit),

                // These are Pauli errors already, which is what a depolarizing probability is.
                GateError = Metric("single_qubit_rb_pauli_error_per_gate", 1, id),
                ReadoutError = (Metric("single_qubit_p00_error", 1, id) + Metric("single_qubit_p11_error", 1, id)) / 2,
                T1Us = Metric("single_qubit_idle_t1_micros", 1e9, id),
            };
        }

        foreach (TextProto pair in specification.All("valid_targets").SelectMany(set => set.All("targets")))
        {
            if (pair.All("ids").ToArray() is [var a, var b])
            {
                int Index(TextProto id) => indices.TryGetValue(id.Text, out int index)
                    ? index
                    : throw new InputException(id.Place, $"{Spelling.Quote(id.Text)} is not among valid_qubits");

                // An XEB cycle is the cz and a pulse on each qubit. Pulses get their own noise, so it is taken out
                // here.
                double cycle = Metric("two_qubit_parallel_cz_gate_xeb_pauli_error_per_cycle", 1, a.Text, b.Text) ?? 1;
                double pulses = device.Qubits[Index(a)].GateError + device.Qubits[Index(b)].GateError ?? 0;
                double error = cycle < 1 && cycle > pulses ? cycle - pulses : cycle;
                device.Add(new DeviceCoupler(Index(a), Index(b), error), pair.Place);
            }
        }

        return device;
    }

    private static string Key(IEnumerable<string> qubits) => string.Join(' ', qubits.Order(StringComparer.Ordinal));

    private static (int Row, int Column) RowAndColumn(TextProto qubit)
    {
        Match match = GridName().Match(qubit.Text);
        int Part(int group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
        return match.Success ? (Part(1), Part(2)) : throw new InputException(
            qubit.Place, $"{Spelling.Quote(qubit.Text)} is not a qubit's name of the form row_column");
    }

    [GeneratedRegex("^(-?[0-9]{1,6})_(-?[0-9]{1,6})$")]
    private static partial Regex GridName();
}
