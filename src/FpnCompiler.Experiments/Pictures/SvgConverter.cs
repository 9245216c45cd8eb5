using System.Xml.Linq;
using FpnCompiler.Files;
using SkiaSharp;
using Svg.Skia;

namespace FpnCompiler.Experiments.Pictures;

/// <summary>Converts our own SVG to PNG and PDF with Skia. Text is set in <see cref="PictureFonts"/>.</summary>
internal static class SvgConverter
{
    // SVG has 96 pixels to the inch, and PDF 72 points.
    private const float PointsPerPixel = 72f / 96;

    // Journals ask for line art at 600 dots to the inch.
    private const float DotsPerPixel = 600f / 96;

    // A larger picture gets fewer dots to the inch, so that viewers still open it.
    private const float MostDots = 16e6f;
    private const float LongestSide = 32_000;

    /// <summary>A PNG on white.</summary>
    /// <exception cref="InputException">The picture is too large, or no font has one of its characters.</exception>
    public static byte[] ToPng(string svg) => Convert(svg, picture =>
    {
        (float width, float height) = (picture.CullRect.Width, picture.CullRect.Height);
        float mostScale = Math.Min(MathF.Sqrt(MostDots / (width * height)), LongestSide / Math.Max(width, height));
        if (mostScale < 1)
        {
            throw new InputException("this picture is too large to be legible as PNG; write it as PDF or SVG");
        }

        float scale = Math.Min(DotsPerPixel, mostScale);
        using var bitmap = new SKBitmap((int)(width * scale), (int)(height * scale), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        picture.Draw(SKColors.White, scale, scale, canvas);
        using SKData png = bitmap.Encode(SKEncodedImageFormat.Png, quality: 100);
        return png.ToArray();
    });

    /// <summary>A PDF of one page of the picture's size, with vector shapes and embedded fonts.</summary>
    /// <exception cref="InputException">No font has one of the picture's characters.</exception>
    public static byte[] ToPdf(string svg) => Convert(svg, picture =>
    {
        using var pdf = new MemoryStream();
        picture.ToPdf(pdf, SKColors.White, PointsPerPixel, PointsPerPixel);
        return pdf.ToArray();
    });

    private static byte[] Convert(string svg, Func<SKPicture, byte[]> encode)
    {
        try
        {
            var document = XElement.Parse(svg, LoadOptions.PreserveWhitespace);
            using var fonts = new PictureFonts();
            fonts.Assign(document);
            using var reader = new SKSvg();
            reader.Settings.TypefaceProviders = [fonts];
            SKPicture? picture = reader.FromSvg(document.ToString(SaveOptions.DisableFormatting));
            return encode(picture ?? throw new ArgumentException("The SVG holds no picture.", nameof(svg)));
        }
        catch (Exception e) when (e.GetBaseException() is DllNotFoundException)
        {
            throw new InputException(
                "PNG and PDF need the native libraries of Skia and HarfBuzz, which do not load on this system; "
                    + "write the picture as SVG");
        }
    }
}
