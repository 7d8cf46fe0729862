using System.Text;
using UglyToad.PdfPig;

namespace HardcoreSpins.Reports.Tests;

/// <summary>The files are read back by another library than the one that wrote them.</summary>
public class PdfTests
{
    private static readonly ParsingOptions Strict = new() { UseLenientParsing = false };

    [Fact]
    public void A_pdf_is_one_column_of_vectors_with_the_text_of_the_svg_in_embedded_fonts() => Assert.All(Gallery.All, figure =>
    {
        var picture = Layout.Of(figure);
        var bytes = PdfDrawing.Of(picture, "", "");
        using var pdf = PdfDocument.Open(bytes, Strict);
        var page = Assert.Single(pdf.GetPages());

        Assert.Equal(8.6, page.Width / 72 * 2.54, 1e-3);
        Assert.Equal((0, picture.Graphics.OfType<Shape>().Count()), (page.NumberOfImages, page.Paths.Count));
        Assert.Equal(string.Concat(Gallery.Texts(figure)), page.Text);
        Assert.All(page.Letters, letter => Assert.Matches(@"^[A-Z]{6}\+HardcoreSerif", letter.FontName));
        Assert.All(page.Letters.Where(one => one.Value is "χ" or "η" or "π"), one => Assert.EndsWith("Italic", one.FontName));
        Assert.Equal(2, Encoding.Latin1.GetString(bytes).Split("/FontFile2").Length - 1);
    });

    [Fact]
    public void The_listed_widths_are_those_of_the_font()
    {
        var line = TextLine.Of("Residual (10⁻³) of ηN² = 4", 10);
        using var pdf = PdfDocument.Open(PdfDrawing.Of(new Picture(200, 20, [new PlacedText(line, new(5, 15))]), "", ""), Strict);

        Assert.Equal(5 + line.Width, pdf.GetPage(1).Letters[^1].EndBaseLine.X, 0.01);
    }

    [Fact]
    public void The_same_figure_gives_the_same_bytes_with_no_date_and_another_figure_other_font_names()
    {
        var first = Pdf(0);
        var other = Pdf(1);
        var again = Pdf(0);
        using PdfDocument a = PdfDocument.Open(first, Strict), b = PdfDocument.Open(other, Strict);

        Assert.Equal(first, again);
        Assert.DoesNotContain("Date", Encoding.Latin1.GetString(first));
        Assert.NotEqual(a.GetPage(1).Letters[0].FontName, b.GetPage(1).Letters[0].FontName);

        static byte[] Pdf(int n) => PdfDrawing.Of(Layout.Of(Gallery.All[n]), "title", "description");
    }

    [Theory]
    [InlineData("螺旋 سلام 😀 Ж <a&b>")]
    [InlineData("a) \\ (\nendobj /CreationDate(x) ^(")]
    public void A_name_in_any_script_comes_back_from_the_description(string name)
    {
        using var directory = new TemporaryDirectory();
        var figure = Gallery.All[0] with { Title = "plain", Caption = "" };

        ReportFiles.WriteFigure(figure, name, directory.PathOf("f.pdf"));

        using var pdf = PdfDocument.Open(directory.PathOf("f.pdf"), Strict);
        Assert.Equal(name, pdf.Information.Subject);
        Assert.True(pdf.TryGetXmpMetadata(out var metadata));
        Assert.Equal("xmpmeta", metadata.GetXDocument().Root!.Name.LocalName);
    }
}
