using System.Globalization;

namespace HardcoreSpins.Reports;

/// <summary>
/// Puts the pictures of some lattices on one page, each with its name above and its caption below. Lengths are in points.
/// </summary>
internal static class LatticeSheet
{
    private const int MostColumns = 3;
    private const double PanelWidth = PrintStyle.PageWidth;
    private const double Padding = 10;
    private const double InnerWidth = PanelWidth - 2 * Padding;

    private const double NameFontSize = 12;
    private const double CaptionFontSize = 8;
    private const double CaptionLineHeight = 1.25 * CaptionFontSize;

    // A site's radius is this share of the distance between sites, within these bounds. A numbered one may be larger.
    private const double RadiusPerSpacing = 0.17, NumberedRadiusPerSpacing = 0.42;
    private const double SmallestRadius = 1, LargestRadius = 4, LargestNumberedRadius = 6;

    // In units of a numbered site's radius.
    private const double NumberFontSize = 1.5, WidestNumber = 1.6;

    private const string White = "#FFFFFF";
    private const string LightGrey = "#AAB0B8";
    private const string DarkGrey = "#30363D";
    private const string CellFill = "#E4EFFA";
    private const string CellEdge = "#56A0F0";
    private static readonly string[] SublatticeColours = ["#004488", "#C86A00"];

    public static Picture Of(IReadOnlyList<SweepLattice> lattices)
    {
        // Four make two rows of two.
        var columns = lattices.Count == 4 ? 2 : Math.Min(lattices.Count, MostColumns);
        List<Graphic> graphics = [];
        var top = 0.0;
        foreach (var row in lattices.Chunk(columns))
        {
            var bottom = top;
            foreach (var (column, lattice) in row.Index())
                bottom = Math.Max(bottom, AddPanel(graphics, lattice, left: column * PanelWidth + Padding, top + Padding));
            top = bottom + Padding;
        }
        return new(columns * PanelWidth, Math.Ceiling(top), graphics);
    }

    /// <summary>The drawing alone, for a page that has the name and the caption as its own text.</summary>
    public static Picture Of(LatticeScene scene)
    {
        List<Graphic> graphics = [];
        var bottom = AddScene(graphics, scene, left: Padding, top: Padding);
        return new(PanelWidth, Math.Ceiling(bottom + Padding), graphics);
    }

    /// <returns>Where the panel ends.</returns>
    private static double AddPanel(List<Graphic> graphics, SweepLattice lattice, double left, double top)
    {
        var name = lattice.Geometry.Name;
        var shrinking = Math.Min(1, InnerWidth / TextLine.Verbatim(name, NameFontSize).Width);
        var bottom = top + NameFontSize;
        graphics.Add(new PlacedText(TextLine.Verbatim(name, shrinking * NameFontSize), new(left, bottom)));

        var scene = LatticeScene.Of(lattice);
        if (scene.Sites.Count > 0)
            bottom = AddScene(graphics, scene, left, bottom + Padding / 2);
        bottom += Padding / 2;
        foreach (var line in TextLine.Wrapped(scene.Caption, CaptionFontSize, InnerWidth))
        {
            bottom += CaptionLineHeight;
            graphics.Add(new PlacedText(line, new(left, bottom)) { Colour = Palette.Grey });
        }
        return bottom;
    }

    /// <summary>Scales a scene to fit a square, and returns where it ends.</summary>
    private static double AddScene(List<Graphic> graphics, LatticeScene scene, double left, double top)
    {
        Spot[] sites = [.. scene.Sites.Select(site => site.Spot)];
        Spot[] all =
        [
            .. sites, .. scene.Bonds.SelectMany(bond => bond.Path),
            .. scene.CellFaces.Concat(scene.OpenEnds).SelectMany(corners => corners),
        ];
        var low = new Spot(all.Min(spot => spot.X), all.Min(spot => spot.Y));
        var high = new Spot(all.Max(spot => spot.X), all.Max(spot => spot.Y));
        var extent = high - low;
        var scale = (InnerWidth - 2 * LargestNumberedRadius) / Math.Max(extent.X, extent.Y);
        var sceneLeft = left + (InnerWidth - scale * extent.X) / 2;
        var sceneTop = top + LargestNumberedRadius;
        var spacing = scale * Spot.TypicalSpacing(sites);

        graphics.AddRange(scene.CellFaces.Select(face => Outline(face) with { Colour = CellFill, IsFilled = true }));
        graphics.AddRange(scene.CellFaces.Select(face => Outline(face) with { Colour = CellEdge }));
        graphics.AddRange(scene.OpenEnds.Select(end => Outline(end) with { Colour = Palette.Warning, LineWidth = 1.2 }));
        foreach (var bond in scene.Bonds.OrderBy(bond => bond.Role == BondRole.Highlighted))
            graphics.Add(Styled(new Polyline([.. bond.Path.Select(OnPage)]), bond.Role, spacing));
        foreach (var site in scene.Sites.OrderBy(site => (site.Number is not null, site.Nearness)))
            graphics.AddRange(Draw(site, OnPage(site.Spot), spacing));
        return sceneTop + scale * extent.Y + LargestNumberedRadius;

        PagePosition OnPage(Spot spot) => new(sceneLeft + scale * (spot.X - low.X), sceneTop + scale * (high.Y - spot.Y));

        Polyline Outline(Spot[] corners) => new([.. corners.Select(OnPage)], IsClosed: true);
    }

    private static Polyline Styled(Polyline line, BondRole role, double spacing)
    {
        var width = Math.Clamp(spacing / 20, 0.25, 0.9);
        return role switch
        {
            BondRole.Highlighted => line with { Colour = DarkGrey, LineWidth = width },
            BondRole.Missing => line with { Colour = LightGrey, LineWidth = 0.7 * width, Dashes = [width, 2 * width] },
            _ => line with { Colour = LightGrey, LineWidth = 0.7 * width },
        };
    }

    private static IEnumerable<Graphic> Draw(SceneSite site, PagePosition centre, double spacing)
    {
        var radius = site.Number is null
            ? Math.Clamp(RadiusPerSpacing * spacing, SmallestRadius, LargestRadius)
            : Math.Clamp(NumberedRadiusPerSpacing * spacing, SmallestRadius, LargestNumberedRadius);
        var disc = new Circle(centre, radius) { Colour = SublatticeColours[site.Sublattice], IsFilled = true, LineWidth = 0.4 };
        if (site.IsMissing)
        {
            yield return disc with { Colour = White };
            yield return disc with { Colour = Palette.Grey, IsFilled = false };
        }
        else
        {
            yield return disc;
        }

        if (site.Number?.ToString(CultureInfo.InvariantCulture) is not { } digits)
            yield break;
        var fontSize = radius * Math.Min(NumberFontSize, WidestNumber / Typeface.Regular.Width(digits));
        var number = TextLine.Verbatim(digits, fontSize);
        var start = new PagePosition(centre.X - number.Width / 2, centre.Y + number.CapHeight / 2);
        yield return new PlacedText(number, start) { Colour = site.IsMissing ? Palette.Grey : White };
    }
}
