using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace HardcoreSpins.Reports;

/// <summary>Writes a picture as SVG, with its fonts inside.</summary>
internal static class SvgDrawing
{
    // Editors ignore a font inside the file. These others have nearly its widths.
    private const string FontFamilies = $"{Typeface.Family}, STIXGeneral, 'Times New Roman', 'Liberation Serif', Times, serif";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly string FontRules = FontRule(Typeface.Regular, "normal") + FontRule(Typeface.Italic, "italic");

    public static string Of(Picture picture, string title, string description)
    {
        XElement[] head = [new(Svg + "title", title), new(Svg + "desc", description), new(Svg + "style", FontRules)];
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{Markup(picture, head)}\n";
    }

    /// <summary>As an element of a web page, which loads no fonts.</summary>
    public static string InPage(Picture picture) => Markup(picture, head: []);

    /// <summary>XML has no way to write most control characters, so they become replacement characters.</summary>
    public static string ValidInXml(string text)
    {
        return string.Concat(text.EnumerateRunes().Select(rune => IsValid(rune) ? rune : Rune.ReplacementChar));

        static bool IsValid(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);
    }

    private static string Markup(Picture picture, XElement[] head)
    {
        var width = Number(picture.Width);
        var height = Number(picture.Height);
        var svg = Element(
            "svg", ("width", $"{width}pt"), ("height", $"{height}pt"), ("viewBox", $"0 0 {width} {height}"),
            ("font-family", FontFamilies), ("stroke-linejoin", "round"), ("text-rendering", "geometricPrecision"));
        XElement[] children =
        [
            .. head,
            Element("rect", ("width", width), ("height", height), ("fill", "white")),
            .. picture.Graphics.Select(ElementOf),
        ];

        // The lines are broken by hand, because an indented file would have spaces between the runs of a label.
        svg.Add(new XAttribute(XNamespace.Xml + "space", "preserve"));
        foreach (var child in children)
            svg.Add("\n", child);
        svg.Add("\n");

        // The writer ends lines as the machine does, and the file must be the same on all.
        return svg.ToString(SaveOptions.DisableFormatting).Replace("\r\n", "\n");
    }

    private static string FontRule(Typeface face, string style) =>
        $"@font-face{{font-family:{Typeface.Family};font-style:{style};"
        + $"src:url(data:font/ttf;base64,{Convert.ToBase64String(face.TrueType)})}}";

    private static XElement ElementOf(Graphic graphic) => graphic switch
    {
        Circle circle => CircleElement(circle),
        Polyline line => PolylineElement(line),
        _ => TextElement((PlacedText)graphic),
    };

    private static XElement CircleElement(Circle circle) => Element(
        "circle",
        [("cx", Number(circle.Centre.X)), ("cy", Number(circle.Centre.Y)), ("r", Number(circle.Radius)), .. Paint(circle)]);

    private static XElement PolylineElement(Polyline line) => Element(
        line.IsClosed ? "polygon" : "polyline", [("points", string.Join(' ', line.Corners.Select(Pair))), .. Paint(line)]);

    private static XElement TextElement(PlacedText text)
    {
        var rotation = text.ReadsUpwards ? " rotate(-90)" : "";
        var element = Element("text", ("transform", $"translate({Pair(text.Start)}){rotation}"), ("fill", text.Colour));
        foreach (var run in text.Line.Runs)
        {
            var span = Element(
                "tspan", ("x", Number(run.Offset.X)), ("y", Number(run.Offset.Y)), ("font-size", Number(run.FontSize)),
                ("font-style", run.Face == Typeface.Italic ? "italic" : null));
            span.Add(ValidInXml(run.Text));
            element.Add(span);
        }
        return element;
    }

    private static (string Name, string? Value)[] Paint(Shape shape) =>
    [
        ("fill", shape.IsFilled ? shape.Colour : "none"),
        ("stroke", shape.Colour),
        ("stroke-width", Number(shape.LineWidth)),
        ("stroke-dasharray", shape.Dashes.Count > 0 ? string.Join(' ', shape.Dashes.Select(Number)) : null),
    ];

    /// <summary>An attribute whose value is null is left out.</summary>
    private static XElement Element(string name, params (string Name, string? Value)[] attributes)
    {
        var element = new XElement(Svg + name);
        foreach (var attribute in attributes)
            element.SetAttributeValue(attribute.Name, attribute.Value);
        return element;
    }

    private static string Pair(PagePosition position) => $"{Number(position.X)},{Number(position.Y)}";

    private static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);
}
