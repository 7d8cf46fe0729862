namespace HardcoreSpins.Reports;

/// <summary>An entry for each label, in columns. Its key shows the marker and the line of the series with that label.</summary>
internal sealed class Legend
{
    private const double RowHeight = 11;
    private const double KeyGap = 3;
    private const double ColumnGap = 8;
    private const double LineKeyWidth = 19;
    private const double MarkerKeyWidth = 6;

    private readonly Entry[][] _columns;
    private readonly double _keyWidth;

    private Legend(Entry[] entries, int rows)
    {
        _columns = [.. entries.Chunk(rows)];
        _keyWidth = entries.Any(entry => entry.WithLine is not null) ? LineKeyWidth : MarkerKeyWidth;
        Width = _columns.Sum(column => WidthOf(column) + ColumnGap) - ColumnGap;
        Height = rows * RowHeight;
    }

    public double Width { get; }

    public double Height { get; }

    /// <summary>Every arrangement, from one column to one row. There is none if no series has a label.</summary>
    public static Legend[] Arrangements(IEnumerable<Series> allSeries)
    {
        Entry[] entries = [.. allSeries.Where(series => series.Label != "").GroupBy(series => series.Label).Select(EntryOf)];
        return [.. Enumerable.Range(1, entries.Length).Reverse().Select(rows => new Legend(entries, rows))];
    }

    public IEnumerable<Graphic> Draw(PagePosition topLeft)
    {
        var x = topLeft.X;
        foreach (var column in _columns)
        {
            foreach (var (row, entry) in column.Index())
            {
                var y = topLeft.Y + (row + 0.5) * RowHeight;
                if (entry.WithLine is not null)
                    yield return Symbols.Line(entry.WithLine, [new(x, y), new(x + _keyWidth, y)]);
                if (entry.WithMarkers is not null)
                    yield return Symbols.Marker(entry.WithMarkers, new(x + _keyWidth / 2, y));
                yield return new PlacedText(entry.Label, new(x + _keyWidth + KeyGap, y + entry.Label.CapHeight / 2));
            }
            x += WidthOf(column) + ColumnGap;
        }
    }

    private static Entry EntryOf(IGrouping<string, Series> sameLabel) => new(
        TextLine.Of(sameLabel.Key, PrintStyle.LabelFontSize),
        sameLabel.FirstOrDefault(series => series.HasMarkers),
        sameLabel.FirstOrDefault(series => series.HasLine));

    private double WidthOf(Entry[] column) => _keyWidth + KeyGap + column.Max(entry => entry.Label.Width);

    /// <summary>A label, and the first series with that label that has markers, and that has a line.</summary>
    private sealed record Entry(TextLine Label, Series? WithMarkers, Series? WithLine);
}
