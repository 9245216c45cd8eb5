using System.Text.Json;
using System.Text.RegularExpressions;
using FpnCompiler.Files;
using FpnCompiler.Targets;
using static FpnCompiler.Tests.Targets.DeviceFiles;

namespace FpnCompiler.Tests.Targets;

public class TargetImportTests
{
    [Fact]
    public void AnErrorOfOneKillsACouplerAndAnyQubitThatThisIsolates()
    {
        Assert.Equal("0-1 0-3 2-3", Pairs(Ibm(("0.002}", "1}"))));
        TargetImport isolated = Ibm(("0.002}", "1}"), ("0.003}", "1.0}"));
        Assert.Null(isolated.Target.Chip!.Qubit(2));
        Assert.Contains("Dead, as no working coupler reaches them: qubit 2.", isolated.Notes);
    }

    [Fact]
    public void AOneQubitErrorOfOneKillsTheQubit() => Assert.Equal("0-1 0-3", Pairs(Ibm(("0.0003}", "1}"))));

    [Fact]
    public void AQubitMarkedNotOperationalIsDead() =>
        Assert.Equal("0-1 0-3", Pairs(Ibm((Figure("T2", "us", "92.5"), Figure("operational", "", "0")))));

    [Fact]
    public void FiguresAreFoundByNameAndMissingOnesTakeTheMedian()
    {
        TargetImport import = Ibm(($"{Figure("T1", "us", "100")}, {Figure("T2", "us", "90.5")}, ", ""));
        ChipQubit qubit = import.Target.Chip!.Qubit(0)!;
        Assert.Equal((120, 120, 0.011), (qubit.T1Us, qubit.T2Us, qubit.ReadoutError));
        Assert.Contains(import.Notes, note => note.Contains("median stands in for t1Us in 1 of 4"));
    }

    [Fact]
    public void T2IsClampedToTwiceT1() => Assert.Equal(220, Ibm(("91.5", "300")).Target.Chip!.Qubit(1)!.T2Us);

    [Fact]
    public void CzCouplersComeTwiceAndEcrCouplersOnceWithTheirDirection()
    {
        Assert.Equal(("0-1 0-3 1-2 2-3", false), (Pairs(Ibm()), Ibm().Target.Chip!.Directed));
        TargetImport ecr = Ibm(
            ("\"cz\"", "\"ecr\""), ("[0, 1], [1, 0], [1, 2], [2, 1], [2, 3], [3, 2], [0, 3], [3, 0]", "[1, 0], [1, 2], [3, 2]"));
        Assert.Equal(("1-0 1-2 3-2", true, TwoQubitGate.Ecr), (Pairs(ecr), ecr.Target.Chip!.Directed, ecr.Target.TwoQubitGate));
    }

    [Fact]
    public void GatesOutsideTheBasisKillNothing()
    {
        Assert.Contains(Gate("rzz", "0, 1", "1", "88"), IbmProperties);
        Assert.Equal(4, Ibm().Target.Chip!.Couplers.Length);
    }

    [Theory]
    [InlineData("0.565", "0-1 0-3")]
    [InlineData("0.5", "0-1 0-3")]
    [InlineData("0.34", "0-1 0-3 1-2 2-3")]
    public void ReadoutNoBetterThanAGuessKillsTheQubit(string error, string pairs) => Assert.Equal(pairs, Pairs(Ibm(("0.013}", error + "}"))));

    [Fact]
    public void AResetWithoutAnErrorFailsAsOftenAsReadoutAndMeasureMayBeAGate()
    {
        ChipQubit old = Ibm().Target.Chip!.Qubit(1)!;
        Assert.Equal((0.012, 1200, 1000), (old.ResetError, old.ResetNs, old.ReadoutNs));
        Assert.Equal(2400, Ibm(("\"gates\": [", $"\"gates\": [{Gate("measure", "1", "0.012", "2400")}, ")).Target.Chip!.Qubit(1)!.ReadoutNs);
    }

    [Fact]
    public void ResetExistsOnlyWhereItIsListed() =>
        Assert.Equal((true, false), (Ibm().Target.HasReset, Ibm(("\"reset\", \"for", "\"for")).Target.HasReset));

    [Fact]
    public void LengthsAreEachCouplersOwnWhateverTheirTypeAndUnit()
    {
        Target target = Ibm(("\"revision\": 1", "\"revision\": \"1.5\""), (Figure("T1", "us", "110"), Figure("T1", "s", "1.5e-4"))).Target;
        Assert.Equal((508, 68, 150), (target.Chip!.Between(0, 1)!.GateNs, target.Chip.Between(1, 2)!.GateNs, target.Chip.Qubit(1)!.T1Us));
        Assert.Equal(new TimeGrid(4, 12), target.TimeGrid);
    }

    [Fact]
    public void AverageGateErrorsBecomeDepolarizingProbabilities() =>
        Assert.Equal((0.0003, 0.0025), (Ibm().Target.Chip!.Qubit(1)!.GateError, Ibm().Target.Chip!.Between(1, 2)!.Error));

    [Fact]
    public void TheAmbiguousGeneralKeysAreNeverRead() => Assert.Equal(Ibm().Target.Yaml, Ibm(("zz_123", "zz_01"), ("-1e-5", "1")).Target.Yaml);

    [Fact]
    public void FilesMayComeInAnyOrderButMustBelongTogether()
    {
        Assert.Equal(Ibm().Target.Yaml, Import(IbmProperties, IbmConfiguration).Target.Yaml);
        Assert.Contains("not the properties of 'ring'", Refusal(IbmConfiguration, IbmProperties.Replace("\"ring\"", "\"other\"")));
        Assert.Contains("properties file", Refusal(IbmConfiguration));
        Assert.Contains("one device", Refusal(IbmConfiguration, CirqCalibration));
    }

    [Fact]
    public void AChipThatMixesGatesTakesTheCommonestAndSaysWhatIsLeftOut()
    {
        string configuration = IbmConfiguration.Replace("[\"cz\", \"id\"", "[\"cx\", \"ecr\"");
        string properties = Regex.Replace(IbmProperties, @"cz(?=.{13}\[[01], [01]\])", "cx").Replace("cz", "ecr");
        TargetImport common = Import(configuration, properties);
        Assert.Equal((TwoQubitGate.Ecr, "0-3 1-2 2-3"), (common.Target.TwoQubitGate, Pairs(common)));
        Assert.Empty(common.Target.Chip!.DeadCouplers);
        Assert.Contains(common.Notes, note => note.Contains("only with cx (--two-qubit-gate cx): the couplers 0-1."));

        TargetImport Choose(TwoQubitGate gate) =>
            TargetImport.Parse([("c", configuration), ("p", properties)], new() { TwoQubitGate = gate });
        TargetImport chosen = Choose(TwoQubitGate.Cx);
        Assert.Equal(("0-1", 0), (Pairs(chosen), chosen.Target.Chip!.DeadQubits.Length));
        Assert.Contains("Left out with those couplers: qubits 2, 3.", chosen.Notes);
        Assert.Contains("not a basis gate", Assert.Throws<InputException>(() => Choose(TwoQubitGate.Cz)).Message);
    }

    [Fact]
    public void AResetThatIsListedButNotCalibratedIsNotUsed()
    {
        TargetImport import = Ibm(("\"gate\": \"reset\"", "\"gate\": \"id\""));
        Assert.False(import.Target.HasReset);
        Assert.Contains(import.Notes, note => note.Contains("lists reset, but"));
    }

    [Fact]
    public void OtherWaysOfSavingIbmsFilesGiveTheSameTarget()
    {
        string yaml = Ibm().Target.Yaml;
        const string Date = """{"__type__": "datetime", "__value__": "2020-01-02"}""";
        Assert.Equal(yaml, Ibm(("\"2020-01-02\"", Date)).Target.Yaml);
        Assert.Equal(
            yaml, Ibm(("\"T1\"", "\"t1\""), ("\"cz\"", "\"CZ\""), ("readout_error", "Readout_Error")).Target.Yaml);
        Assert.Equal(
            yaml, Ibm(("\"dt\": 4", "\"dt\": 4e-9"), ("\"\", \"value\": 0.011", "\"%\", \"value\": 1.1")).Target.Yaml);
        Assert.Equal(yaml, Import($"My device\n\n{IbmConfiguration}", $"// saved today\n{IbmProperties}").Target.Yaml);
        Assert.Equal(yaml, Import($"```json\n{IbmConfiguration}\n```\n", IbmProperties).Target.Yaml);
        Assert.Contains("1.txt: the file is empty", Refusal(IbmConfiguration, "\n"));
    }

    [Fact]
    public void ADeviceWithNoWorkingCouplerIsRefusedWithTheReason()
    {
        string Failing(string figures) =>
            Refusal(IbmConfiguration, Regex.Replace(IbmProperties, figures + "[1-4]}", "1}"));
        Assert.Contains("every coupler's calibration is stale", Failing(@"0\.00"));
        Assert.Contains("readout is no better than a guess: qubits 0, 1, 2, 3", Failing(@"0\.01"));
        Assert.Contains("calibrate no cz gate", Refusal(IbmConfiguration, IbmProperties.Replace("\"cz\"", "\"cx\"")));
    }

    [Theory]
    [InlineData("# Qubits are numbered row by row; the one named row_column has position [column, row].", "[2, 9]",
        "[1, 10]")]
    [InlineData("description: \"Google device, from Cirq\\u0027s specification and calibration.\"", "[2, 9]",
        "[1, 10]")]
    [InlineData("description: Google device, from Cirq's specification and calibration.", "[9, 2]", "[10, 1]")]
    [InlineData("description: mine", "[9, 2]", "[10, 1]")]
    public void StoredGoogleTargetsGiveRowsBeforeColumns(string mark, string first, string second)
    {
        Target target = Target.Parse($$"""
            {{mark}}
            gates: {oneQubit: sx, twoQubit: cz}
            durationsNs: {oneQubit: 20, twoQubit: 40, measure: 500, reset: 150}
            noise: uniform
            chip: {couplers: [[0, 1]], qubits: [{index: 0, position: {{first}}}, {index: 1, position: {{second}}}]}
            """);
        Assert.Equal([(9, 2), (10, 1)], target.Chip!.Qubits.Select(qubit => qubit.Position));
    }

    [Fact]
    public void BraketFilesAreJsonWithinJsonWithLabelsFromOneAndTimesInSeconds()
    {
        TargetImport import = Import(JsonSerializer.Serialize(Braket));
        Chip chip = import.Target.Chip!;
        Assert.Equal("1-2 2-10", Pairs(import));
        Assert.Equal((40, 10, 0.02, 0.003), (chip.Qubit(1)!.T1Us, chip.Qubit(1)!.T2Us, chip.Qubit(1)!.ReadoutError, chip.Qubit(1)!.GateError));
        Assert.Equal([0.01, 0.025], chip.Couplers.Select(coupler => coupler.Error));
        Assert.Equal((false, false), (import.Target.HasReset, import.Target.MidCircuitResults));
        Assert.Contains(import.Notes, note => note.Contains("no mid-circuit results"));
        Assert.Equal(import.Target.Yaml, Import(Braket.Replace("\"2\": [\"10\"]", "\"2\": [\"10\", \"1\"]")).Target.Yaml);
        Assert.Contains("prx and cz", Refusal(Braket.Replace("prx", "GPI")));
        Assert.False(import.Target.HasBarrier);
    }

    [Fact]
    public void RigettisFilesHaveRxAndMarkAFailedCalibrationByItsStandardError()
    {
        string rigetti = Braket.Replace("\"prx\", \"measure_ff\"", "\"rx\", \"rz\", \"barrier\"");
        TargetImport import = Import(rigetti.Replace("\"fidelity\": 0.98}", "\"fidelity\": 0.5, \"standardError\": 1.0}"));
        Assert.Equal(("1-2", OneQubitGates.Rx, true), (Pairs(import), import.Target.OneQubitGates, import.Target.HasBarrier));
        Assert.Contains("'iswap, rx, rz, barrier'", Refusal(rigetti.Replace("\"cz\"", "\"iswap\"")));
    }

    [Fact]
    public void CirqFilesHavePicosecondsPauliErrorsPerCycleAndNoT2()
    {
        TargetImport import = Import(CirqCalibration, CirqSpecification);
        Chip chip = import.Target.Chip!;
        Assert.Equal(new Durations(20, 40, 500, 150), import.Target.Durations);
        Assert.Equal([(9, 1), (9, 2), (10, 1)], chip.Qubits.Select(qubit => qubit.Position));
        ChipQubit first = chip.Qubit(0)!;
        Assert.Equal((70.5, 70.5, 0.006, 0.0004), (first.T1Us, first.T2Us, first.ReadoutError, first.GateError));
        Assert.Equal(0.004, chip.Between(0, 1)!.Error);
        Assert.Contains("With no T2 given, T2 is taken to be T1.", import.Notes);
    }

    [Theory]
    [InlineData("0 1\n1 2\n")]
    [InlineData("# a line\nsource,target\n0,1,\n\n1;2 # last\n2\t1")]
    [InlineData("My chip, 2026\nq1 q2\n0-1\n1.0 2")]
    [InlineData("[[0, 1], [1, 0], [1, 2]]")]
    [InlineData("[\n  [\n    0,\n    1\n  ],\n  [\n    1,\n    2\n  ]\n]")]
    [InlineData("[(0, 1), (1, 2)]")]
    [InlineData("\"0\",\"1\",\"1e-3\"\n1 2 0.01\n2 3 1")]
    public void EdgeListsAreReadAsPeopleWriteThem(string text) => Assert.Equal("0-1 1-2", Pairs(Import(text)));

    [Theory]
    [InlineData("", "no couplers")]
    [InlineData("0 1\n2", "0.txt:2: a coupler is two qubit numbers")]
    [InlineData("0 1\n1 1", "itself")]
    [InlineData("0 -1", "'-1' is not a qubit number")]
    [InlineData("0 1\nq1 2", "'q1' is not a qubit number")]
    [InlineData("O 1\n1 2", "'O' is not a qubit number")]
    [InlineData("0 1 2", "'2' is not an error")]
    [InlineData("0,1\n#REF!,2", "0.txt:2: '#REF!' is not a qubit number")]
    [InlineData("a,b,error\n0,1,0.01\n1,2,#DIV/0!", "'#DIV/0!' is not an error")]
    [InlineData("error,a,b\n0.01,0,1\n#N/A,1,2", "'#N/A' is not an error")]
    public void BadEdgeListsAreRefused(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Fact]
    public void OptionsAndAwkwardNamesReachTheTarget()
    {
        const string Name = "a: \"b\" #c \\ é 🙂";
        Target target = TargetImport.Parse([("e", "0 1")], new() { Name = Name, NoReset = true, Decoupling = true }).Target;
        Assert.Equal((Name, false, true), (target.Name, target.HasReset, target.Decoupling));
    }

    [TheoryNeeding("shared")]
    [InlineData("ibm_torino", 133, 139, new[] { 19, 58, 86, 97 }, true)]
    [InlineData("ibm_sherbrooke", 127, 135, new[] { 6, 56, 84 }, true)]
    [InlineData("ibm_miami", 120, 211, new int[0], false)]
    [InlineData("google_willow", 105, 182, new int[0], true)]
    [InlineData("iqm_garnet", 21, 30, new[] { 0 }, false)]
    public void VendorsOwnFilesGiveTheirKnownChips(string folder, int indices, int couplers, int[] absent, bool reset)
    {
        Target target = TargetImport.Read(Directory.GetFiles(Outside.Data($"devices/{folder}"))).Target;
        Assert.Equal(Enumerable.Range(0, indices).Except(absent), target.Chip!.Qubits.Select(qubit => qubit.Index));
        Assert.Equal((couplers, reset), (target.Chip.Couplers.Length, target.HasReset));
    }

    [Fact]
    public void DamagedFilesAreReadOrRefused()
    {
        string[][] devices =
        [
            [IbmConfiguration, IbmProperties], [IbmProperties, IbmConfiguration], [Braket],
            [CirqSpecification, CirqCalibration], [CirqCalibration, CirqSpecification], ["a,b\n0 1 0.01\n[1, 2], [2, 3]\n"],
            ["note;fidelity;pair\n;%;\n\"a\nb\";99,5;(0, 1)\nok;98;1-2\n"],
            ["# id q1 q2 error (%) note\n7 0 1 0.5 two words\n"],
        ];
        Assert.All(devices, files => Assert.All(
            Mutations.Of(120, files[0]),
            text => Assert.True(Record.Exception(() => Import([.. files[1..].Prepend(text)])) is null or InputException, text)));
    }

    private static TargetImport Import(params string[] texts) => TargetImport.Parse([.. texts.Select((text, i) => ($"{i}.txt", text))], new());

    private static string Refusal(params string[] texts) => Assert.Throws<InputException>(() => Import(texts)).Message;

    private static TargetImport Ibm(params (string Old, string New)[] edits)
    {
        Assert.All(edits, edit => Assert.Contains(edit.Old, IbmConfiguration + IbmProperties));
        string Edited(string text) => edits.Aggregate(text, (edited, edit) => edited.Replace(edit.Old, edit.New));
        return Import(Edited(IbmConfiguration), Edited(IbmProperties));
    }

    private static string Pairs(TargetImport import) => string.Join(' ', import.Target.Chip!.Couplers.Select(c => $"{c.First}-{c.Second}"));
}
