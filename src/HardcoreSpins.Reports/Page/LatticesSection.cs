using static System.Net.WebUtility;

namespace HardcoreSpins.Reports;

/// <summary>The report's record of each lattice. The sweep file does not show what an edge file held, or a sample.</summary>
internal static class LatticesSection
{
    // A picture can take a megabyte of the page.
    private const int MostPictures = 12;

    public static void Write(TextWriter page, Provenance provenance)
    {
        var lattices = SweepLattice.Of(provenance.Sweep);
        page.WriteLine("<h2 id=\"section-lattices\">Lattices</h2>");
        if (provenance.IsPooled && lattices.Any(lattice => lattice.Geometry.HasDisorder))
            page.WriteLine("<p>Each run drew samples of its own. Sample 0 is that of the first seed.</p>");
        if (lattices.Count > MostPictures)
            page.WriteLine($"<p>The first {MostPictures} have a picture. <code>hcspins describe --figure</code> draws all.</p>");
        foreach (var (index, lattice) in lattices.Index())
        {
            page.WriteLine("<div class=\"lattice\"><table>");
            foreach (var (label, text) in LatticeFacts.Of(lattice))
                page.WriteLine($"<tr><td>{label}</td><td class=\"long\">{HtmlEncode(text)}</td></tr>");
            page.WriteLine("</table>");
            var isQuickToDraw = !lattice.Geometry.IsDiluted || LatticeFacts.IsQuickToSample(lattice);
            if (index < MostPictures && isQuickToDraw)
                WritePicture(page, LatticeScene.Of(lattice));
            page.WriteLine("</div>");
        }
    }

    private static void WritePicture(TextWriter page, LatticeScene scene)
    {
        var drawing = scene.Sites.Count > 0 ? SvgDrawing.InPage(LatticeSheet.Of(scene)) : "";
        page.WriteLine($"<figure>{drawing}<figcaption>{Notation.Html(scene.Caption)}</figcaption></figure>");
    }
}
