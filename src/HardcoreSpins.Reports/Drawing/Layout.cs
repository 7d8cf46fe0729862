namespace HardcoreSpins.Reports;

/// <summary>
/// Lays a figure out for one column of a journal: its panels, their axes, the legend and the notes. The title and the caption
/// are no part of the picture. All lengths are in points.
/// </summary>
internal sealed class Layout
{
    private const double NoteFontSize = 8;
    private const double NoteLineHeight = 1.25 * NoteFontSize;
    private const double NoteDescent = 1.5;

    // From the page's margin down to the first panel, and from a legend above that panel down to it.
    private const double GapAbovePanels = 3;
    private const double GapBelowLegend = 4;

    // Inside and outside the frame of a legend that stands within a panel.
    private const double LegendPaddingX = 4;
    private const double LegendPaddingY = 1.5;
    private const double LegendClearance = 2;

    // From the page's margin to the baseline of a y axis's title.
    private const double YTitleBaseline = 8.5;

    // From the bottom of the last panel.
    private const double XTickLabelBaseline = 11.5;
    private const double XTitleBaseline = 24.5;
    private const double NotesTop = 27.5;

    private readonly Figure _figure;
    private readonly PlacedPanel[] _panels;

    // What has been drawn so far, in order.
    private readonly List<Graphic> _graphics = [];

    /// <summary>Draws all but the legend and the notes.</summary>
    /// <param name="top">Where the first panel begins.</param>
    private Layout(Figure figure, double top)
    {
        _figure = figure;
        _panels = PanelStack.Place(figure, top);
        foreach (var (index, panel) in _panels.Index())
        {
            _graphics.AddRange(panel.DrawData());
            _graphics.AddRange(panel.DrawFrame());
            AddYAxisLabels(panel);
            if (figure.HasPanelLetters)
                AddPanelLetter(panel, Figure.PanelLetter(index));
        }
        AddXAxisLabels(_panels[^1]);
    }

    public static Picture Of(Figure figure)
    {
        figure = figure.Drawable();
        var layout = new Layout(figure, top: PrintStyle.Margin + GapAbovePanels);
        var legends = Legend.Arrangements(layout._panels.SelectMany(panel => panel.AllSeries));
        if (legends.Length > 0 && !layout.TryAddLegendInside(legends))
            layout = WithLegendAbove(figure, legends);
        var height = layout.AddNotes();
        return new Picture(PrintStyle.PageWidth, height, layout._graphics);
    }

    /// <summary>Lays the figure out lower down, under the legend with the fewest rows that fits on the page.</summary>
    private static Layout WithLegendAbove(Figure figure, Legend[] legends)
    {
        var legend = legends.LastOrDefault(candidate => candidate.Width <= PrintStyle.TextWidth, legends[0]);
        var layout = new Layout(figure, top: legend.Height + PrintStyle.Margin + GapBelowLegend);
        var frame = layout._panels[0].Frame;
        var leftIfCentred = (frame.Left + frame.Right - legend.Width) / 2;
        var left = Math.Min(leftIfCentred, PrintStyle.RightEdge - legend.Width);
        layout._graphics.AddRange(legend.Draw(new PagePosition(left, PrintStyle.Margin)));
        return layout;
    }

    private void AddYAxisLabels(PlacedPanel panel)
    {
        var right = panel.Frame.Left - PrintStyle.TickLabelGap;
        foreach (var (tick, label) in panel.Y.TickLabels())
            _graphics.Add(new PlacedText(label, new PagePosition(right - label.Width, panel.PageY(tick) + label.CapHeight / 2)));

        var title = TextLine.Of(panel.Panel.Y.Label, PrintStyle.TitleFontSize);
        var titleBottom = (panel.Frame.Top + panel.Frame.Bottom + title.Width) / 2;
        var start = new PagePosition(PrintStyle.Margin + YTitleBaseline, titleBottom);
        _graphics.Add(new PlacedText(title, start, ReadsUpwards: true));
    }

    private void AddXAxisLabels(PlacedPanel panel)
    {
        var frame = panel.Frame;
        var baseline = frame.Bottom + XTickLabelBaseline;
        foreach (var (tick, label) in panel.X.TickLabels())
            _graphics.Add(new PlacedText(label, new PagePosition(panel.PageX(tick) - label.Width / 2, baseline)));

        var title = TextLine.Of(_figure.X.Label, PrintStyle.TitleFontSize);
        var start = new PagePosition((frame.Left + frame.Right - title.Width) / 2, frame.Bottom + XTitleBaseline);
        _graphics.Add(new PlacedText(title, start));
    }

    // The notation would take the letter for a symbol and set it in italics.
    private void AddPanelLetter(PlacedPanel panel, string letter)
    {
        var box = panel.LetterBox;
        var line = TextLine.Verbatim(letter, PrintStyle.TitleFontSize);
        _graphics.Add(new PlacedText(line, new PagePosition(box.Left, box.Top + line.CapHeight)));
    }

    /// <summary>Puts the first of the legends that fits into an empty corner of the first panel.</summary>
    private bool TryAddLegendInside(Legend[] legends)
    {
        var panel = _panels[0];
        var occupied = panel.BoxesOfData();
        if (_figure.HasPanelLetters)
            occupied.Add(panel.LetterBox);

        foreach (var legend in legends)
        {
            foreach (var corner in panel.Corners(legend.Width + 2 * LegendPaddingX, legend.Height + 2 * LegendPaddingY))
            {
                if (occupied.Exists(corner.Grown(LegendClearance).Overlaps))
                    continue;

                // Without a frame, its markers would pass for data.
                _graphics.Add(Polyline.Around(corner) with { Colour = Palette.Grey, LineWidth = 0.5 });
                _graphics.AddRange(legend.Draw(new PagePosition(corner.Left + LegendPaddingX, corner.Top + LegendPaddingY)));
                return true;
            }
        }
        return false;
    }

    /// <summary>Writes the figure's note and its warning under the x axis, and returns the height of the page.</summary>
    private double AddNotes()
    {
        var bottom = _panels[^1].Frame.Bottom + NotesTop;
        bottom = AddParagraphs(_figure.Note, Palette.Black, bottom);
        bottom = AddParagraphs(_figure.Warning, Palette.Warning, bottom);
        return Math.Ceiling(bottom + 1);
    }

    /// <returns>Where the text ends.</returns>
    private double AddParagraphs(string text, string colour, double top)
    {
        var bottom = top;
        foreach (var paragraph in text.Split('\n'))
        {
            foreach (var line in TextLine.Wrapped(paragraph, NoteFontSize, PrintStyle.TextWidth))
            {
                bottom += NoteLineHeight;
                var start = new PagePosition(PrintStyle.Margin, bottom - NoteDescent);
                _graphics.Add(new PlacedText(line, start) { Colour = colour });
            }
        }
        return bottom;
    }
}
