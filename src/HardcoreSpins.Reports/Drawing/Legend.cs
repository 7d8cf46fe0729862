namespace HardcoreSpins.Reports;

/// <summary>A key for each label, with the marker and the line of the series that bear it, in columns.</summary>
internal sealed class Legend
{
    private const double RowHeight = 11, KeyGap = 3, ColumnGap = 8;

    private readonly Entry[][] _columns;
    private readonly double _keyWidth;

    private Legend(Entry[] entries, int rows)
    {
        _columns = [.. entries.Chunk(rows)];
        _keyWidth = entries.Any(entry => entry.Lined is not null) ? 19 : 6;
        (Width, Height) = (_columns.Sum(column => WidthOf(column) + ColumnGap) - ColumnGap, rows * RowHeight);
    }

    public double Width { get; }

    public double Height { get; }

    /// <summary>Every arrangement, from one column to one row. There is none without a label.</summary>
    public static IEnumerable<Legend> Arrangements(IEnumerable<Series> series, double size)
    {
        Entry[] entries =
        [
            .. series.Where(one => one.Label != "").GroupBy(one => one.Label).Select(same => new Entry(
                TextLine.Of(same.Key, size), same.FirstOrDefault(one => one.Marker != Marker.None),
                same.FirstOrDefault(one => one.Stroke != Stroke.None))),
        ];
        return Enumerable.Range(1, entries.Length).Reverse().Select(rows => new Legend(entries, rows));
    }

    public IEnumerable<Ink> At(Spot corner)
    {
        var x = corner.X;
        foreach (var column in _columns)
        {
            foreach (var (row, (label, marked, lined)) in column.Index())
            {
                var y = corner.Y + (row + 0.5) * RowHeight;
                if (lined is not null)
                    yield return Symbols.Line(lined, [new(x, y), new(x + _keyWidth, y)]);
                if (marked is not null)
                    yield return Symbols.Marker(marked, new(x + _keyWidth / 2, y));
                yield return new Lettering(label, new(x + _keyWidth + KeyGap, y + label.CapHeight / 2));
            }
            x += WidthOf(column) + ColumnGap;
        }
    }

    private double WidthOf(Entry[] column) => _keyWidth + KeyGap + column.Max(entry => entry.Label.Width);

    private sealed record Entry(TextLine Label, Series? Marked, Series? Lined);
}
