using System.Globalization;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace HardcoreSpins.Reports;

/// <summary>Writes a picture as a PDF of one page, with its fonts inside. It uses none of the machine's.</summary>
internal static class PdfDrawing
{
    static PdfDrawing() => GlobalFontSettings.FontResolver = new OwnFonts();

    public static byte[] Of(Picture picture, string title, string description)
    {
        using var document = new PdfDocument();
        (document.Info.Title, document.Info.Subject, document.Info.Creator) = (title, description, "HardcoreSpins");
        var page = document.AddPage();
        (page.Width, page.Height) = (XUnit.FromPoint(picture.Width), XUnit.FromPoint(picture.Height));
        using (var graphics = XGraphics.FromPdfPage(page))
        {
            foreach (var ink in picture.Inks)
                Draw(graphics, ink);
        }
        return RepeatablePdf.Save(document);
    }

    private static void Draw(XGraphics graphics, Ink ink)
    {
        var rgb = int.Parse(ink.Colour[1..], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        var brush = new XSolidBrush(XColor.FromArgb(rgb >> 16, (rgb >> 8) & 255, rgb & 255));
        if (ink is not Shape shape)
        {
            Write(graphics, (Lettering)ink, brush);
            return;
        }

        var pen = new XPen(brush.Color, shape.Weight) { LineJoin = XLineJoin.Round };
        if (shape.Dashes.Count > 0)
            pen.DashPattern = [.. shape.Dashes.Select(length => length / shape.Weight)];
        var path = new XGraphicsPath();
        if (shape is Circle(var (x, y), var radius))
            path.AddEllipse(x - radius, y - radius, 2 * radius, 2 * radius);
        else
            path.AddLines([.. ((Polyline)shape).Corners.Select(corner => new XPoint(corner.X, corner.Y))]);
        if (shape is Polyline { IsClosed: true })
            path.CloseFigure();
        graphics.DrawPath(pen, shape.IsFilled ? brush : null, path);
    }

    private static void Write(XGraphics graphics, Lettering lettering, XBrush brush)
    {
        var before = graphics.Save();
        graphics.TranslateTransform(lettering.Start.X, lettering.Start.Y);
        if (lettering.IsTurned)
            graphics.RotateTransform(-90);
        foreach (var (text, face, size, (x, y)) in lettering.Line.Parts)
        {
            var style = face == Typeface.Italic ? XFontStyleEx.Italic : XFontStyleEx.Regular;
            var font = new XFont(Typeface.Family, size, style, new XPdfFontOptions(PdfFontEncoding.Unicode));
            graphics.DrawString(text, font, brush, x, y);
        }
        graphics.Restore(before);
    }

    private sealed class OwnFonts : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
            new((italic ? Typeface.Italic : Typeface.Regular).Style);

        public byte[] GetFont(string faceName) =>
            (faceName == Typeface.Italic.Style ? Typeface.Italic : Typeface.Regular).TrueType;
    }
}
