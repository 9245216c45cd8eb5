using System.Net;
using System.Text;

namespace FpnCompiler.Experiments.Report;

/// <summary>The one way that text gets into the page.</summary>
internal static class Html
{
    public static string Text(string text) => WebUtility.HtmlEncode(Wording.Printable(text));

    public static string Element(string name, string text) => $"<{name}>{Text(text)}</{name}>\n";

    public static string Image(string description, string svg) => $"<img alt=\"{Text(description)}\" "
        + $"src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}\">\n";
}
