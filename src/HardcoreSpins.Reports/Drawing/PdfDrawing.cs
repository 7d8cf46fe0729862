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
        document.Info.Title = title;
        document.Info.Subject = description;
        document.Info.Creator = "HardcoreSpins";
        var page = document.AddPage();
        page.Width = XUnit.FromPoint(picture.Width);
        page.Height = XUnit.FromPoint(picture.Height);
        using (var canvas = XGraphics.FromPdfPage(page))
        {
            foreach (var graphic in picture.Graphics)
            {
                if (graphic is Shape shape)
                    DrawShape(canvas, shape);
                else
                    DrawText(canvas, (PlacedText)graphic);
            }
        }
        return RepeatablePdf.Save(document);
    }

    private static void DrawShape(XGraphics canvas, Shape shape)
    {
        var colour = ColourOf(shape);
        var pen = new XPen(colour, shape.LineWidth) { LineJoin = XLineJoin.Round };

        // PDFsharp measures dashes in line widths.
        if (shape.Dashes.Count > 0)
            pen.DashPattern = [.. shape.Dashes.Select(length => length / shape.LineWidth)];
        canvas.DrawPath(pen, shape.IsFilled ? new XSolidBrush(colour) : null, PathOf(shape));
    }

    private static XGraphicsPath PathOf(Shape shape)
    {
        var path = new XGraphicsPath();
        if (shape is Circle(var centre, var radius))
        {
            path.AddEllipse(centre.X - radius, centre.Y - radius, 2 * radius, 2 * radius);
            return path;
        }

        var line = (Polyline)shape;
        path.AddLines([.. line.Corners.Select(corner => new XPoint(corner.X, corner.Y))]);
        if (line.IsClosed)
            path.CloseFigure();
        return path;
    }

    private static void DrawText(XGraphics canvas, PlacedText text)
    {
        var brush = new XSolidBrush(ColourOf(text));
        var untransformed = canvas.Save();
        canvas.TranslateTransform(text.Start.X, text.Start.Y);
        if (text.ReadsUpwards)
            canvas.RotateTransform(-90);
        foreach (var run in text.Line.Runs)
        {
            var style = run.Face == Typeface.Italic ? XFontStyleEx.Italic : XFontStyleEx.Regular;
            var font = new XFont(Typeface.Family, run.FontSize, style, new XPdfFontOptions(PdfFontEncoding.Unicode));
            canvas.DrawString(run.Face.Printable(run.Text), font, brush, run.Offset.X, run.Offset.Y);
        }
        canvas.Restore(untransformed);
    }

    private static XColor ColourOf(Graphic graphic)
    {
        var rgb = Convert.FromHexString(graphic.Colour.TrimStart('#'));
        return XColor.FromArgb(rgb[0], rgb[1], rgb[2]);
    }

    private sealed class OwnFonts : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
            new((italic ? Typeface.Italic : Typeface.Regular).Style);

        public byte[] GetFont(string faceName) =>
            (faceName == Typeface.Italic.Style ? Typeface.Italic : Typeface.Regular).TrueType;
    }
}
