using System.Globalization;
using System.Text.RegularExpressions;
using FpnCompiler.Files;
using FpnCompiler.Verification;

namespace FpnCompiler.Experiments.Drawing.Folder;

/// <summary>One fault of a witness.</summary>
/// <param name="When">As in "round 2, 140 ns", or "round 2, step 14" in a folder that has no times.</param>
/// <param name="What">As in "X3*Z7 on CX 3 7".</param>
/// <param name="Qubits">Those of its gate, or the idle ones.</param>
/// <param name="Errors">The Pauli on each qubit that it strikes, or M for a wrong result.</param>
/// <param name="Round">Its round, from 0.</param>
/// <param name="Share">How far through that round it is, from 0 to 1; a half if that is unknown.</param>
internal sealed record DrawnFault(
    string When, string What, int[] Qubits, (int Qubit, char Letter)[] Errors, int Round, double Share);

/// <summary>The lightest logical error that the compiler found in an experiment.</summary>
internal sealed partial record DrawnWitness(string Experiment, DrawnFault[] Faults, int Rounds, bool IsProven)
{
    /// <summary>Null if the report holds none.</summary>
    /// <exception cref="InputException">A fault is not placed on the folder's qubits.</exception>
    public static DrawnWitness? Of(CompiledFolder folder, string experiment)
    {
        YamlValue? distance = ReportCheck.DistanceIn(folder.Report, experiment);
        if (distance?.Optional("witness")?.Items is not { Count: > 0 } texts)
        {
            return null;
        }

        IReadOnlyList<YamlValue> times = distance.Optional("witnessTimes")?.Items ?? [];
        DrawnFault[] faults = [.. texts.Select((text, i) => ReadFault(folder, text, times.ElementAtOrDefault(i)))];
        int rounds = Math.Max(distance.Optional("rounds")?.AsInt(1) ?? 1, faults.Max(fault => fault.Round) + 1);
        return new DrawnWitness(experiment, faults, rounds, distance.Optional("lower")?.AsLong() == faults.Length);
    }

    private static DrawnFault ReadFault(CompiledFolder folder, YamlValue text, YamlValue? time)
    {
        Match match = FaultText().Match(text.AsString());
        int[] Numbers(string group) =>
            [.. match.Groups[group].Captures.Select(capture => int.Parse(capture.Value, CultureInfo.InvariantCulture))];
        (int[] struck, int[] ofGate) = (Numbers("struck"), Numbers("qubit"));
        if (!match.Success || !struck.Concat(ofGate).All(folder.Has) || struck.Length + ofGate.Length == 0)
        {
            throw text.Error("this is not a fault on the qubits of network.json");
        }

        (int, char)[] errors = struck.Length > 0
            ? [.. struck.Zip(match.Groups["pauli"].Captures.Select(letter => letter.Value[0]))]
            : [.. ofGate.Select(qubit => (qubit, 'M'))];
        int round = Numbers("round").FirstOrDefault();
        double? ns = time?["ns"].AsDouble(0);
        string when = ns is null ? $"step {match.Groups["step"]}" : FormattableString.Invariant($"{ns:0.#} ns");
        double share = time?["roundNs"].AsDouble(0) is > 0 and double length ? Math.Min(1, ns!.Value / length) : 0.5;
        int[] qubits = ofGate.Length > 0 ? ofGate : struck;
        return new DrawnFault($"round {round}, {when}", match.Groups["what"].Value, qubits, errors, round, share);
    }

    // What WitnessFault.ToString writes.
    [GeneratedRegex("""
        ^(round[ ](?<round>[0-9]{1,9}),[ ])? step[ ](?<step>[0-9]+):[ ]
        (?<what>
            (wrong[ ]result | ((?<pauli>[XYZ])(?<struck>[0-9]{1,9})\*?)+)[ ]
            (while[ ]idle | on[ ][A-Z_0-9]+([ ](?<qubit>[0-9]{1,9}))+))
        ([ ]\(line[ ][0-9]+\))?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex FaultText();
}
