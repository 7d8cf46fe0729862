using System.Globalization;
using System.Xml.Linq;

namespace HardcoreSpins.Reports;

/// <summary>Writes a picture as SVG, with its fonts inside.</summary>
internal static class SvgDrawing
{
    // Editors ignore a font inside the file. These others have nearly its widths.
    private const string Families = $"{Typeface.Family}, STIXGeneral, 'Times New Roman', 'Liberation Serif', Times, serif";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly string Fonts = string.Concat(new[] { Typeface.Regular, Typeface.Italic }.Select(face =>
        $"@font-face{{font-family:{Typeface.Family};font-style:{Slant(face) ?? "normal"};"
        + $"src:url(data:font/ttf;base64,{Convert.ToBase64String(face.TrueType)})}}"));

    public static string Of(Picture picture, string title, string description)
    {
        var (width, height) = (Number(picture.Width), Number(picture.Height));
        var svg = Element(
            "svg", ("width", $"{width}pt"), ("height", $"{height}pt"), ("viewBox", $"0 0 {width} {height}"),
            ("font-family", Families), ("stroke-linejoin", "round"), ("text-rendering", "geometricPrecision"));
        XElement[] elements =
        [
            new(Svg + "title", title), new(Svg + "desc", description), new(Svg + "style", Fonts),
            Element("rect", ("width", width), ("height", height), ("fill", "white")), .. picture.Inks.Select(Of),
        ];

        // An indented file would have spaces between the parts of a label.
        svg.Add(new XAttribute(XNamespace.Xml + "space", "preserve"), elements.Select(one => new object[] { "\n", one }), "\n");
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{svg.ToString(SaveOptions.DisableFormatting)}\n"
            .Replace("\r\n", "\n");
    }

    private static XElement Of(Ink ink) => ink switch
    {
        Circle circle => Element(
            "circle",
            [("cx", Number(circle.Centre.X)), ("cy", Number(circle.Centre.Y)), ("r", Number(circle.Radius)), .. Paint(circle)]),
        Polyline line => Element(
            line.IsClosed ? "polygon" : "polyline", [("points", string.Join(' ', line.Corners.Select(Pair))), .. Paint(line)]),
        _ => Of((Lettering)ink),
    };

    private static XElement Of(Lettering lettering)
    {
        var text = Element(
            "text", ("transform", $"translate({Pair(lettering.Start)}){(lettering.IsTurned ? " rotate(-90)" : "")}"),
            ("fill", lettering.Colour));
        foreach (var (letters, face, size, (x, y)) in lettering.Line.Parts)
        {
            var part = Element(
                "tspan", ("x", Number(x)), ("y", Number(y)), ("font-size", Number(size)), ("font-style", Slant(face)));
            part.Add(letters);
            text.Add(part);
        }
        return text;
    }

    private static (string, string?)[] Paint(Shape shape) =>
    [
        ("fill", shape.IsFilled ? shape.Colour : "none"), ("stroke", shape.Colour), ("stroke-width", Number(shape.Weight)),
        ("stroke-dasharray", shape.Dashes.Count > 0 ? string.Join(' ', shape.Dashes.Select(Number)) : null),
    ];

    private static XElement Element(string name, params (string Name, string? Value)[] attributes) =>
        new(Svg + name, attributes.Where(one => one.Value is not null).Select(one => new XAttribute(one.Name, one.Value!)));

    private static string? Slant(Typeface face) => face == Typeface.Italic ? "italic" : null;

    private static string Pair(Spot spot) => $"{Number(spot.X)},{Number(spot.Y)}";

    private static string Number(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);
}
