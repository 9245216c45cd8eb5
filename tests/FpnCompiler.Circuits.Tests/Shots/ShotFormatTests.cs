using System.Text;
using CsCheck;
using FpnCompiler.Files;

namespace FpnCompiler.Circuits.Tests.Shots;

public class ShotFormatTests
{
    [Theory]
    [InlineData(ShotFormat.ZeroOne, ShotParts.Detectors, "1000000001\n0000000000\n")]
    [InlineData(ShotFormat.ZeroOne, ShotParts.Both, "100000000101\n000000000000\n")]
    [InlineData(ShotFormat.B8, ShotParts.Both, "\u0001\u000a\0\0")]
    [InlineData(ShotFormat.B8, ShotParts.Observables, "\u0002\0")]
    [InlineData(ShotFormat.Dets, ShotParts.Both, "shot D0 D9 L1\nshot\n")]
    [InlineData(ShotFormat.Hits, ShotParts.Both, "0,9,11\n\n")]
    [InlineData(ShotFormat.R8, ShotParts.Detectors, "\0\u0008\0\u000a")]
    public void WritesStimsFormats(ShotFormat format, ShotParts parts, string expected)
    {
        var batch = new ShotBatch();
        batch.Reset(10, 2);
        batch.Add([0, 9], [2]);
        batch.Add([], []);
        Assert.Equal(expected, Encoding.Latin1.GetString(new ShotWriter(format, parts).Encode(batch).Span));
    }

    [Theory]
    [InlineData("254", new byte[] { 254, 255, 0 })]
    [InlineData("255", new byte[] { 255, 0, 254 })]
    [InlineData("", new byte[] { 255, 255, 0 })]
    public void LongRunsTakeSeveralBytes(string hits, byte[] runs)
    {
        byte[] line = Encoding.ASCII.GetBytes(hits + "\n");
        Assert.Equal(runs, Convert(line, ShotFormat.Hits, ShotFormat.R8, 510, 0));
        Assert.Equal(line, Convert(runs, ShotFormat.R8, ShotFormat.Hits, 510, 0));
    }

    [Fact]
    public void AGroupOfPtb64MustBeFull() => Assert.Contains(
        "leaves 2 over",
        Assert.Throws<InputException>(
            () => Convert("1\n0\n"u8.ToArray(), ShotFormat.ZeroOne, ShotFormat.Ptb64, 1, 0)).Message);

    [Theory]
    [InlineData(new[] { 2, 1 }, 0UL)]
    [InlineData(new[] { 3 }, 0UL)]
    [InlineData(new[] { 0 }, 4UL)]
    public void ABatchTakesOnlyShotsThatFit(int[] detectors, ulong flips)
    {
        var batch = new ShotBatch();
        batch.Reset(3, 2);
        Assert.Throws<ArgumentException>(() => batch.Add(detectors, [flips]));
    }

    [Theory]
    [InlineData(ShotFormat.Hits, "\uFEFF\r\n2; 0\r\n1")]
    [InlineData(ShotFormat.Dets, "SHOT\r\n\r\nShot d2\td0\r\nshot,D1")]
    public void ReadsListsAsPeopleSaveThem(ShotFormat format, string text) => Assert.All(
        [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode],
        encoding => Assert.Equal(
            "000\n101\n010\n"u8.ToArray(), Convert(encoding.GetBytes(text), format, ShotFormat.ZeroOne, 3, 0)));

    [Fact]
    public void ReadsWhatItWrote() => Gen.Select(Gen.Enum<ShotFormat>(), Gen.Int[1, 3000], Gen.Int[0, 130], Gen.Int).ForAll(
        test =>
        {
            (ShotFormat format, int detectors, int observables, int seed) = test;
            var random = new Random(seed);
            int sparseness = random.Next(2) == 0 ? 4 : 400;
            string text = string.Concat(Enumerable.Range(0, 64).Select(_ => "shot"
                + string.Concat(
                    Enumerable.Range(0, detectors).Where(_ => random.Next(sparseness) == 0).Select(i => $" D{i}"))
                + string.Concat(Enumerable.Range(0, observables).Where(_ => random.Next(4) == 0).Select(i => $" L{i}")) + "\n"));
            byte[] converted = Convert(Encoding.ASCII.GetBytes(text), ShotFormat.Dets, format, detectors, observables);
            Assert.Equal(text, Encoding.ASCII.GetString(Convert(converted, format, ShotFormat.Dets, detectors, observables)));
        },
        30);

    [Theory]
    [InlineData("utf-8", "010\r\n\r\n001 \r\n")]
    [InlineData("utf-8", "\uFEFF010\r001")]
    [InlineData("utf-16", "\uFEFF010\r\n001\r\n")]
    public void ReadsTextAsWindowsSavesIt(string encoding, string text) => Assert.Equal(
        "shot D1\nshot D2\n"u8.ToArray(), Convert(Encoding.GetEncoding(encoding).GetBytes(text), ShotFormat.ZeroOne, ShotFormat.Dets, 3, 0));

    [Theory]
    [InlineData(ShotFormat.B8, "\0\0\0", "shots: the data ends 1 bytes into a shot of 2 bytes")]
    [InlineData(ShotFormat.B8, "\0\u0004", "shots: shot 1 sets a bit beyond the 10 expected")]
    [InlineData(ShotFormat.ZeroOne, "0000000000\r\n000", "shots:2: this shot has 3 bits, and 10 are expected")]
    [InlineData(ShotFormat.ZeroOne, "0020000000", "shots:1:3: 01 data holds only")]
    [InlineData(ShotFormat.Dets, "shot D10", "shots:1:6: D10 is out of range")]
    [InlineData(ShotFormat.Dets, "shot M1", "shots:1:6: expected an entry")]
    [InlineData(ShotFormat.Dets, "D1", "shots:1:1: a line of dets data starts with 'shot'")]
    [InlineData(ShotFormat.ZeroOne, "\u0001\0\u0002\0", "shots:1:1: 01 data holds only the characters 0 and 1; this looks like a binary")]
    [InlineData(ShotFormat.Hits, "3,10", "shots:1:3: position 10 is out of range")]
    [InlineData(ShotFormat.Hits, "0000000001", "shots:1:1: a position starts with 0")]
    [InlineData(ShotFormat.Hits, "0,1,0", "shots:1:5: a position is listed twice")]
    [InlineData(ShotFormat.Hits, "events\n1", "shots:1:1: hits data holds only positions, as in 1,5; a file of shots has no title")]
    [InlineData(ShotFormat.R8, "\u0003\u0007", "shots: shot 1 sets a bit beyond the 10 expected")]
    [InlineData(ShotFormat.R8, "\u000a\u0003", "shots: the data ends 4 bits into a shot of 10")]
    [InlineData(ShotFormat.Ptb64, "\0\0\0", "shots: the data ends 3 bytes into a group of 64 shots of 80 bytes")]
    [InlineData(ShotFormat.B8, "shot D1\n", "shots: this is dets text, and it is read as b8")]
    public void RefusesBadData(ShotFormat format, string data, string message) => Assert.StartsWith(
        message, Assert.Throws<InputException>(() => Convert(Encoding.Latin1.GetBytes(data), format, format, 10, 0)).Message);

    [Theory]
    [InlineData(ShotFormat.ZeroOne, "0100000000001\n0000000110000\n")]
    [InlineData(ShotFormat.Dets, "shot D0 D9 L2\nshot\nshot L0\n")]
    [InlineData(ShotFormat.B8, "\u0001\u0002\u0003\u0004\u0005\u0006")]
    [InlineData(ShotFormat.Hits, "0,12\n\n5\n")]
    [InlineData(ShotFormat.R8, "\u0001\u000b\u000d")]
    public void MutatedDataIsReadOrRefused(ShotFormat format, string sample) => Assert.All(
        Mutations.Of(700, sample),
        data => Assert.True(
            Record.Exception(() => Convert(Encoding.Latin1.GetBytes(data), format, format, 10, 3)) is null or InputException));

    private static byte[] Convert(byte[] data, ShotFormat from, ShotFormat to, int detectors, int observables)
    {
        var reader = new ShotReader(new MemoryStream(data), "shots", from, detectors, observables, ShotParts.Both);
        var writer = new ShotWriter(to, ShotParts.Both);
        using var converted = new MemoryStream();
        for (var batch = new ShotBatch(); reader.Read(batch, 7);)
        {
            writer.Write(converted, batch);
        }

        writer.Finish();
        return converted.ToArray();
    }
}
