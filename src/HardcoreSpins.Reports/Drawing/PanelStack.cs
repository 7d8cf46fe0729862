using System.Diagnostics;

namespace HardcoreSpins.Reports;

/// <summary>Chooses the frames and the scales of a figure's panels, which are stacked and share the x axis.</summary>
internal static class PanelStack
{
    private const double PanelGap = 9;
    private const double LeastPanelHeight = 66;
    private const double YTitleWidth = 15;
    private const double LeastGapBetweenXLabels = 6;

    // A panel higher than this has room for the most labels.
    private const double HighPanel = 100;
    private const int MostTickLabels = 7;

    // As a fraction of the y axis's range.
    private const double HeadroomStep = 0.04;

    /// <param name="top">Where the first panel begins on the page.</param>
    public static PlacedPanel[] Place(Figure figure, double top)
    {
        var fullHeight = FullPanelHeight(figure);
        double[] heights = [.. figure.Panels.Select(panel => Math.Max(LeastPanelHeight, fullHeight * panel.Height))];
        var headrooms = new double[heights.Length];
        while (true)
        {
            var panels = Place(figure, top, heights, headrooms);

            // Where data stand in the corner of a panel's letter, the y axis is lengthened until they do not.
            var crowded = figure.HasPanelLetters ? Array.FindIndex(panels, HasDataUnderLetter) : -1;
            if (crowded < 0)
                return panels;
            headrooms[crowded] += HeadroomStep;
        }
    }

    /// <summary>Of a panel whose relative height is 1. The more panels a figure has, the lower they are.</summary>
    private static double FullPanelHeight(Figure figure)
    {
        if (figure.Panels.Count(panel => panel.Height >= 1) > 1)
            return 115;
        return figure.Panels.Count > 1 ? 145 : 160;
    }

    private static PlacedPanel[] Place(Figure figure, double top, double[] heights, double[] headrooms)
    {
        AxisScale[] yScales = [.. figure.Panels.Select((panel, index) => YScale(panel, heights[index], headrooms[index]))];
        var widestYLabel = yScales.Max(scale => scale.TickLabels().Max(tick => tick.Label.Width));
        var left = PrintStyle.Margin + YTitleWidth + widestYLabel + PrintStyle.TickLabelGap;
        var (xScale, right) = XScale(figure, left);

        var panels = new PlacedPanel[heights.Length];
        for (var index = 0; index < panels.Length; index++)
        {
            var panelTop = top + heights.Take(index).Sum() + index * PanelGap;
            var frame = new Box(left, panelTop, right, panelTop + heights[index]);
            panels[index] = new PlacedPanel(figure.Panels[index], frame, xScale, yScales[index]);
        }
        return panels;
    }

    private static bool HasDataUnderLetter(PlacedPanel panel) => panel.BoxesOfData().Exists(panel.LetterBox.Overlaps);

    private static AxisScale YScale(Panel panel, double height, double headroom)
    {
        List<double> values = [];
        foreach (var mark in panel.Marks)
        {
            // On a log axis, an error bar that comes close to 0 runs off the bottom instead of stretching the axis.
            var lowerEnd = mark.Y - mark.Error;
            values.Add(mark.Y + mark.Error);
            values.Add(panel.Y.IsLog ? Math.Max(lowerEnd, mark.Y / 2) : lowerEnd);
        }
        values.AddRange(panel.ReferenceLines.Select(line => line.Y));
        var mostLabels = height > HighPanel ? MostTickLabels : AxisScale.LeastRoomForLabels;
        return AxisScale.Around(values, panel.Y, mostLabels, headroom);
    }

    /// <summary>With as many labels as stand apart, and the frames' right edge, which keeps the last label on the page.</summary>
    private static (AxisScale Scale, double Right) XScale(Figure figure, double left)
    {
        double[] values = [.. figure.Panels.SelectMany(panel => panel.Marks).Select(mark => mark.X)];
        var room = PrintStyle.RightEdge - left;
        foreach (var scale in WithEverFewerLabels(values, figure.X))
        {
            XLabel[] labels =
                [.. scale.TickLabels().Select(tick => new XLabel(scale.Fraction(tick.Value), tick.Label.Width / 2))];
            var last = labels[^1];
            var axisLength = Math.Min(room, (room - last.HalfWidth) / last.Fraction);
            if (labels.Zip(labels.Skip(1)).All(pair => StandApart(pair.First, pair.Second, axisLength)))
                return (scale, left + axisLength);
        }
        throw new UnreachableException("The scales come down to a single label, which stands apart.");
    }

    /// <summary>First with coarser round numbers, and then with only every second label, every third, and so on.</summary>
    private static IEnumerable<AxisScale> WithEverFewerLabels(double[] values, Axis axis)
    {
        for (var mostLabels = MostTickLabels; mostLabels > AxisScale.LeastRoomForLabels; mostLabels--)
            yield return AxisScale.Around(values, axis, mostLabels);

        var coarsest = AxisScale.Around(values, axis, AxisScale.LeastRoomForLabels);
        for (var stride = 1; stride <= coarsest.Ticks.Count; stride++)
            yield return coarsest with { Ticks = [.. coarsest.Ticks.Where((_, index) => index % stride == 0)] };
    }

    private static bool StandApart(XLabel left, XLabel right, double axisLength) =>
        (right.Fraction - left.Fraction) * axisLength > left.HalfWidth + right.HalfWidth + LeastGapBetweenXLabels;

    /// <param name="Fraction">How far along the axis its middle lies.</param>
    private readonly record struct XLabel(double Fraction, double HalfWidth);
}
