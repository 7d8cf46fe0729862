namespace HardcoreSpins.Reports;

/// <summary>The lengths that all parts of a printed figure share, in points.</summary>
internal static class PrintStyle
{
    /// <summary>8.6 cm, the column of Physical Review.</summary>
    public const double PageWidth = 8.6 / 2.54 * 72;

    public const double Margin = 2;
    public const double RightEdge = PageWidth - Margin;
    public const double TextWidth = PageWidth - 2 * Margin;

    /// <summary>Of the axes' titles and the panels' letters.</summary>
    public const double TitleFontSize = 10;

    /// <summary>Of the ticks' labels and the legend.</summary>
    public const double LabelFontSize = 9;

    /// <summary>Between the labels of a y axis and the panel's frame.</summary>
    public const double TickLabelGap = 3;
}
