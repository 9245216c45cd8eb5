namespace FpnCompiler.Files.Tests;

public class YamlValueTests
{
    [Theory]
    [InlineData(false, "a: 1e3\nb: [no, -0.5]\nc: ~\nd: true")]
    [InlineData(true, "{\"a\": 1000,\n\"b\": [\"no\", -0.5], \"c\": null, \"d\": true}")]
    public void ValuesHaveTypesAndPlaces(bool json, string text)
    {
        YamlValue root = Parse(json, text).AllowKeys("a", "b", "c", "d");
        Assert.Equal(
            (1000, "no", -0.5, true), (root["a"].AsInt(), root["b"].Items[0].AsString(), root["b"].Items[1].AsDouble(), root["d"].AsBool()));
        Assert.Null(root.Optional("c"));
        Assert.Equal(["a", "b", "c", "d"], root.Entries.Select(entry => entry.Key));
        Assert.Equal(new Place("f", 2, json ? 6 : 4), root["b"].Place);
    }

    [Theory]
    [InlineData(false, "size: 1\nsize: 2", 2, "twice, first on line 1")]
    [InlineData(true, "{\"size\": 1,\n\"size\": 2}", 2, "twice")]
    [InlineData(false, "size: 1\nsise:\n  - 2", 2, "did you mean 'size'?")]
    [InlineData(false, "\nsize: 1,5", 2, "expected a whole number for 'size', but found '1,5'")]
    [InlineData(false, "size: 10", 1, "at most 9")]
    [InlineData(false, "{}", 1, "'size' is missing")]
    [InlineData(false, "size: 1\n---\nsize: 2", 2, "second YAML document")]
    [InlineData(false, "size: !!python/object 1", 1, "tags")]
    [InlineData(false, "size: &a [*a]", 1, "no earlier value")]
    [InlineData(false, "formatVersion: 2", 1, "newer")]
    [InlineData(true, "{\"size\": 1}\n{}", 2, "not valid JSON")]
    [InlineData(true, " ", 1, "empty")]
    public void AFaultIsGivenItsLineAndCause(bool json, string text, int line, string cause)
    {
        InputException e = Assert.Throws<InputException>(() => Parse(json, text).CheckFormatVersion().AllowKeys("size")["size"].AsInt(0, 9));
        Assert.Equal(line, e.Place?.Line);
        Assert.Contains(cause, e.Cause);
    }

    [Fact]
    public void AnUnderscoreOnlyPartsThousands()
    {
        Assert.Equal(-12_000_000, Parse(false, "-12_000_000").AsInt());
        Assert.Contains("'4_5'", Assert.Throws<InputException>(() => Parse(false, "4_5").AsInt()).Cause);
    }

    [Fact]
    public void PastedTextIsReadOrItsFaultNamed()
    {
        Assert.All([false, true], json => Assert.Equal(2, Parse(json, "```json\n{\"a\": 1}\n```\n")["a"].Place.Line));
        Assert.Contains("no-break space", Assert.Throws<InputException>(() => Parse(false, "a:\u00A01\nb: 2")).Cause);
    }

    [Fact]
    public void DepthAndAliasesAreLimited()
    {
        Assert.Contains("64", Assert.Throws<InputException>(() => Parse(false, new string('[', 100_000))).Cause);
        Assert.Contains("64", Assert.Throws<InputException>(() => Parse(true, new string('[', 100_000))).Cause);
        string doubling = "a0: &a0 x\n" + string.Concat(Enumerable.Range(1, 60).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        Assert.Contains("aliases", Assert.Throws<InputException>(() => Parse(false, doubling)).Cause);
    }

    private static YamlValue Parse(bool json, string text) => json ? YamlValue.ParseJson(text, "f") : YamlValue.Parse(text, "f");
}
