using System.Globalization;
using System.Text.RegularExpressions;
using FpnCompiler.Circuits;
using FpnCompiler.Codes;
using FpnCompiler.Emit;
using FpnCompiler.Files;
using FpnCompiler.Targets;
using static FpnCompiler.Tests.Lowering.HandSchedules;
using static FpnCompiler.Tests.Targets.DeviceFiles;

namespace FpnCompiler.Tests.Targets;

public class FastInstructionTests
{
    private const string Line = """
        gates: {oneQubit: sx, twoQubit: cz}
        durationsNs: {oneQubit: 32, twoQubit: 68, measure: 2000, reset: 2032}
        timeGrid: {dtNs: 4}
        noise: calibrated
        fastMeasure: {instruction: measure_2, ns: 1200}
        fastReset: {instruction: reset_2, ns: 1232}
        chip:
          defaults: {gateError: 0.0002, couplerError: 0.003, readoutError: 0.01, fastReadoutError: 0.02, t1Us: 100}
          qubits: [{index: 3, fastReadoutError: 0.03, fastReadoutNs: 1400}]
          couplers: [[0, 1], [1, 2], [2, 3], [3, 4]]
        """;

    [Fact]
    public void TheyChangeNothingUntilTheyAreChosen()
    {
        MemoryExperiment offered = Lower(Target.Parse(Line));
        MemoryExperiment absent = Lower(Target.Parse(Regex.Replace(Line, "(?m)^fast.*", "")));
        Assert.Equal(absent.ToQasm() + absent.Noisy(1e-3), offered.ToQasm() + offered.Noisy(1e-3));
        Assert.Null(offered.Program.Target.RunNote);
    }

    [Fact]
    public void EveryStepButTheLastHasTheFastErrors()
    {
        Instruction[] lines = [.. Lower(Target.Parse(Line).WithFastMeasure().WithFastReset()).Noisy(1e-3).Flattened()];
        Assert.Equal(
            ["M(0.02) 1", "M(0.03) 3", "M(0.02) 1", "M(0.03) 3", "M(0.01) 1 3 0 2 4"],
            lines.Where(line => line.Gate == Circuits.Gate.M).Select(line => line.ToString()));
        Assert.Equal(
            ["X_ERROR(0.02) 1", "X_ERROR(0.03) 3"],
            lines.Where(line => line.Gate == Circuits.Gate.XError).Select(line => line.ToString()).Distinct());
    }

    [Theory]
    [InlineData(true, true, 1)]
    [InlineData(true, false, 1)]
    [InlineData(false, true, 1)]
    [InlineData(true, true, 20)]
    public void DelaysMatchTheInstructionsThatTheHeaderPutsIn(bool measure, bool reset, int minLength)
    {
        Target target = Target.Parse(Line.Replace("dtNs: 4", $"dtNs: 4, minLength: {minLength}"));
        target = measure ? target.WithFastMeasure() : target;
        string qasm = Lower(reset ? target.WithFastReset() : target).ToQasm();
        Assert.Contains("\ninput float convert_to_", qasm);
        Assert.Equal((measure, reset), (qasm.Contains("\"measure\": \"measure_2\""), qasm.Contains("\"reset_2\"")));
        Assert.Equal(9, QasmProgram.Parse(qasm).Circuit.MeasurementCount);

        int[] clock = new int[5];
        foreach (string line in qasm.Split('\n').Where(line => line.Contains('$')))
        {
            int[] numbers = [.. Regex.Matches(line, @"(?<=\$|delay\[)\d+")
                .Select(match => int.Parse(match.Value, CultureInfo.InvariantCulture))];
            string name = Regex.Match(line.Split("= ")[^1], "^[a-z]+").Value;
            Assert.True(name != "barrier" || clock.Distinct().Count() == 1, line);
            Assert.True(name != "delay" || numbers[0] >= minLength, line);
            Array.ForEach(name == "delay" ? numbers[1..] : numbers, qubit => clock[qubit] += name switch
            {
                "delay" => 4 * numbers[0],
                "sx" or "x" => 32,
                "cz" => 68,
                "measure" when measure => qubit == 3 ? 1400 : 1200,
                "measure" => 2000,
                "reset" => reset ? 1232 : 2032,
                _ => 0,
            });
        }
    }

    [Fact]
    public void OneRoundNeedsNoConversion() =>
        Assert.DoesNotContain("input", Lower(Target.Parse(Line).WithFastMeasure(), rounds: 1).ToQasm());

    [Theory]
    [InlineData("measure_2", "measure_2*/", "not a name such as measure_2")]
    [InlineData("reset_2", "measure_2", "not a name such as reset_2")]
    [InlineData(" fastReadoutError: 0.02,", "", "'fastReadoutError' under 'defaults'")]
    [InlineData("oneQubit: sx", "oneQubit: h", "fastMeasure needs")]
    public void BadKeysAreRefused(string old, string edit, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Target.Parse(Line.Replace(old, edit))).Message);

    [Fact]
    public void TheShortestListedOneIsImportedWithItsOwnFigures()
    {
        string configuration = IbmConfiguration.Replace("\"for_loop\"", "\"measure_2\", \"measure_3\", \"reset_2\"")
            .Replace("\"pulse_alignment\"", "\"min_length\": 4, \"pulse_alignment\"");
        string gates = string.Join(", ", Gate("measure_2", "0", "0.02", "800"), Gate("measure_4", "0", "0.02", "100"),
            Gate("measure_3", "0", "0.03", "600"), Gate("measure_3", "1", "1", "600"), Gate("measure_3", "2", "0.04", "640"));
        string properties = IbmProperties.Replace("\"gates\": [", $"\"gates\": [{gates}, ");
        Target Import(string text, bool always) =>
            TargetImport.Parse([("c", configuration), ("p", text)], new() { FastMeasure = always }).Target;

        Target target = Import(properties, always: false);
        Assert.Equal((new("measure_3", 600), null), (target.FastMeasure, target.FastReset));
        Assert.Equal(("measure", 4), (target.MeasureInstruction, target.TimeGrid!.MinLength));
        Assert.Equal(
            [new(0.03, 600), new(0.5, 600), new(0.04, 640), new OperationFigures(0.5, 600)],
            target.Chip!.Qubits.Select(qubit => qubit.FastReadout));
        Assert.Equal("measure_3", Import(properties, always: true).MeasureInstruction);
        Assert.Contains("has none", Assert.Throws<InputException>(() => Import(IbmProperties, always: true)).Message);
    }

    private static MemoryExperiment Lower(Target target, int rounds = 3) =>
        MemoryExperiment.Lower(Repetition, RepetitionRound, target, Basis.Z, rounds);
}
