using System.Text;
using FpnCompiler.Experiments.Pictures;
using FpnCompiler.Files;
using SkiaSharp;

namespace FpnCompiler.Experiments.Tests.Pictures;

public class SvgConverterTests
{
    [Fact]
    public void APngHas600DotsToTheInchAndTextInAnyFamily()
    {
        using var picture = SKBitmap.Decode(SvgConverter.ToPng(Svg("""
            <rect width="10" height="10" fill="red"/>
            <text x="40" y="40" font-size="40" font-family="No Such Font">H</text>
            """)));
        Assert.Equal((600, 300), (picture.Width, picture.Height));
        Assert.Equal((SKColors.Red, SKColors.White), (picture.GetPixel(5, 5), picture.GetPixel(100, 5)));

        // The capitals of Inter are 2048/2816 of its size high.
        int rows = picture.Pixels.Chunk(picture.Width).Count(row => row.Contains(SKColors.Black));
        Assert.Equal(40 * 6.25 * 2048 / 2816, rows, 3.0);
    }

    [Fact]
    public void APdfHasThePicturesSizeAndItsOwnFontAndIsRepeatable()
    {
        string svg = Svg("""<text y="20">10<tspan dy="-4">−3</tspan> µs</text>""");
        byte[] bytes = SvgConverter.ToPdf(svg);
        string pdf = Encoding.Latin1.GetString(bytes);
        Assert.StartsWith("%PDF-", pdf);
        Assert.All(["/MediaBox [0 0 72 36]", "/FontFile2", "Inter-Regular"], part => Assert.Contains(part, pdf));
        Assert.All(["/Type3", "/Subtype /Image"], part => Assert.DoesNotContain(part, pdf));
        Assert.Equal(bytes, SvgConverter.ToPdf(svg));
    }

    [Fact]
    public void ACharacterThatNoFontHasIsNamed() => Assert.Contains(
        "U+DFFF0", Assert.Throws<InputException>(() => SvgConverter.ToPdf(Svg("<text>\U000DFFF0</text>"))).Message);

    [Fact]
    public void APictureTooLargeForPngIsRefused() => Assert.Contains(
        "PDF or SVG", Assert.Throws<InputException>(() => SvgConverter.ToPng(Svg("", height: 50_000))).Message);

    private static string Svg(string content, int height = 48) =>
        $"""<svg xmlns="http://www.w3.org/2000/svg" width="96" height="{height}">{content}</svg>""";
}
