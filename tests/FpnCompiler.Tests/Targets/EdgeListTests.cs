using System.Globalization;
using CsCheck;
using FpnCompiler.Files;
using FpnCompiler.Targets;

namespace FpnCompiler.Tests.Targets;

public class EdgeListTests
{
    private static readonly int[] Columns = [0, 1, 2, 3, 4];
    private static readonly string Plain = Import("0 1 0.012\n1 7 0.008").Target.Yaml;

    [Theory]
    [InlineData("u;v;error\n0;1;0,012\n1;7;0,008")]
    [InlineData("0;1;0,012\n1\t7\t0,008")]
    [InlineData("0,1,\"0,012\"\n1 7 0.8 %")]
    [InlineData("q0,q1,Error (%)\n0,1,1.2\n1,7,0.8")]
    [InlineData("q0 q1 error [%]\n0 1 1.2\n1 7 0.8")]
    [InlineData("# source target fidelity\n# measured today\n0.0e+00 1.0e+00 9.88e-01\n1 7 0.992")]
    [InlineData("CZ fidelity,Qubit A,Qubit B\n98.8,0,1\n99.2,1,7")]
    [InlineData("infidelity\tcontrol\ttarget\n1.2%\t0\t1\n0.8%\t1\t7")]
    [InlineData(",from,to,gateError,error_std,readout_error\n5,0,1,0.012,0.001,0.1\n6,1,7,0.008,0.002,0.2")]
    [InlineData("Error report, run 3\n\nnote,a,b,error,\n"
        + "\"see #4, \"\"new\"\"\nline\",0,1,0.012,\n,,,,\n5\" wafer,1,7,0.008,")]
    [InlineData("sep=;\nCoupler;Length (ns);CZ error\n;;%\n0_1;68;1,2\n(1, 7);72;0,8")]
    [InlineData("id x y error note\n5 0 1 0.012 two words\n6 1 7 0.008 ok")]
    [InlineData("| a | b | error |\n|---|---|---|\n| 0 | 1 | 0.012 |\n| 1 | 7 | 0.008 |")]
    [InlineData("source,target,weight\n0,1,0.012\n1,7,0.008")]
    [InlineData("dst,src,error\n1,0,0.012\n7,1,0.008")]
    [InlineData("My error list\n0 1 0.012\n1 7 0.008")]
    [InlineData("a,b,fidelity,fidelity_error,leakage error\n0,1,0.988,0.001,0.002\n1,7,0.992,0.001,0.002")]
    [InlineData("a,b,fidelity (%),error\n0,1,99.04,0.012\n1,7,99.36,0.008")]
    [InlineData("qubit,neighbour,gate,error\n0,1,cz,0.012\n1,7,cz,0.008")]
    [InlineData("0 1 {'weight': 0.012}\n1 7 {'weight': 0.008}")]
    [InlineData("{(0, 1): 0.012,\n (1, 7): 8e-3}")]
    [InlineData("[((0, 1), 0.012), ((1, 7), 0.008)]")]
    [InlineData(",0,1,2\n0,0,1,0.012\n1,1,7,0.008")]
    public void TablesAreReadByTheirHeaders(string text) => Assert.Equal(Plain, Import(text).Target.Yaml);

    [Fact]
    public void AnyOrderSeparatorCaseAndScaleGivesTheSameChip() =>
        Gen.Select(Gen.Shuffle(Columns), Gen.Char[",;\t "], Gen.Bool, Gen.Bool, Gen.Bool).ForAll(drawn =>
        {
            (int[] order, char separator, bool fidelity, bool percent, bool comma) = drawn;
            string Figure(double error) => ((fidelity ? 1 - error : error) * (percent ? 100 : 1))
                .ToString("G9", CultureInfo.InvariantCulture).Replace('.', comma && separator != ',' ? ',' : '.');
            string Row(params string[] cells) => string.Join(separator, order.Select(column => cells[column])) + "\n";
            string header =
                Row("qubit_1", "qubit_2", (fidelity ? "fidelity" : "error") + (percent ? "(%)" : ""), "index", "lab");
            string text = "Chip A\n" + (comma ? header.ToUpperInvariant() : header)
                + Row("0", "1", Figure(0.012), "3", "x") + Row("1", "7", Figure(0.008), "4", "y");
            Assert.Equal(Plain, Import(text).Target.Yaml);
        });

    [Theory]
    [InlineData("0 1 0.99\n1 2 0.9", "if they are fidelities")]
    [InlineData("a,b,fidelity\n0,1,0.01", "name the column 'error'")]
    [InlineData("a,b,error\n0,1,1.5", "put % in the column's header")]
    [InlineData("a,b,error\n0,1,0,012", "mark decimals with a point")]
    [InlineData("a,b,error,note\n0,1,0,012,", "e:2: '0,012' looks like one number")]
    [InlineData("a,b,error (1e-3)\n0,1,0.9", "scale of the column")]
    [InlineData("a,b,cz error,iswap error\n0,1,0.01,0.02", "'cz error', 'iswap error'")]
    [InlineData("error,a,b\n0.01,0,1\n0.01,1,2,3", "e:3: this row has 4 values")]
    [InlineData("error,a,b\nn/a,0,1", "'n/a' is not an error")]
    [InlineData("note,a,b\nx,0,1\n\"y,1,2\nz,2,3", "e:3: a quote on this line is never closed")]
    [InlineData("\"Qubit\",\"T1 (us)\",\"CZ error\"\n0,100,1:0.002", "table of qubits")]
    [InlineData("0 1 1\n1 2 1", "every coupler has an error of about 1")]
    [InlineData("a,b,fidelity,err\n0,1,0.99,0.0002", "'err' is far from 1 - 'fidelity'")]
    public void UnclearTablesAreRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Import(text)).Message);

    [Theory]
    [InlineData("a,b,distance\n0,1,0.5", "Not read: the column 'distance'.")]
    [InlineData("a,b,active\n0,1,1", "Not read: the column 'active'.")]
    [InlineData("a,b,weight\n0,1,0.01", "The column 'weight' is taken for the couplers' error.")]
    [InlineData("Errors in percent\n0 1 0.3", "The title speaks of percent")]
    [InlineData("0 1 0.01\n1 0 0.02", "as on line 2, the lower is kept")]
    [InlineData("a,b,zz_MHz\n0,1,0.2", "Not read: the column 'zz_MHz'.")]
    [InlineData("3 2\n0 1\n1 2", "if it counts qubits and couplers")]
    public void WhatIsAssumedOrPassedOverIsSaid(string text, string note) =>
        Assert.Contains(Import(text).Notes, said => said.Contains(note));

    private static TargetImport Import(string text) => TargetImport.Parse([("e", text)], new());
}
