namespace HardcoreSpins.Reports;

/// <summary>Lays a figure out for one column of a journal. The title and the caption are no part of the picture.</summary>
internal sealed class Layout
{
    /// <summary>8.6 cm, the column of Physical Review.</summary>
    public const double Width = 8.6 / 2.54 * 72;

    private const double TitleSize = 10, TextSize = 9, NoteSize = 8;
    private const double Rim = 2, TitleColumn = 15, NumberGap = 3, PanelGap = 9;

    private readonly Figure _figure;
    private readonly Plot[] _plots;
    private readonly List<Ink> _inks = [];
    private readonly List<Box>[] _taken;

    private Layout(Figure figure, double top)
    {
        _figure = figure;
        _plots = Arrange(figure, top);
        _taken = [.. _plots.Select(Taken)];
        foreach (var (n, plot) in _plots.Index())
        {
            _inks.AddRange([.. plot.Data(), .. plot.Edges(), .. VerticalAxis(plot)]);
            if (figure.Letter(n) is not "" and var letter)
                AddLetter(n, letter);
        }
        _inks.AddRange(HorizontalAxis(_plots[^1]));
    }

    public static Picture Of(Figure figure)
    {
        figure = figure.Drawable();
        var layout = new Layout(figure, top: Rim + 3);
        Legend[] legends = [.. Legend.Arrangements(layout._plots.SelectMany(plot => plot.AllSeries), TextSize)];
        if (legends.Length > 0 && !layout.TryInside(legends))
        {
            var legend = legends.LastOrDefault(one => one.Width <= Width - 2 * Rim, legends[0]);
            layout = new Layout(figure, top: legend.Height + Rim + 4);
            var frame = layout._plots[0].Frame;
            var left = Math.Min((frame.Left + frame.Right - legend.Width) / 2, Width - Rim - legend.Width);
            layout._inks.AddRange(legend.At(new Spot(left, Rim)));
        }
        return layout.WithNotes();
    }

    private static Plot[] Arrange(Figure figure, double top)
    {
        var unit = figure.Panels.Count(panel => panel.Height >= 1) > 1 ? 115 : figure.Panels.Count > 1 ? 145 : 160;
        double[] heights = [.. figure.Panels.Select(panel => Math.Max(66, unit * panel.Height))];
        var headroom = new double[heights.Length];
        while (true)
        {
            Scale[] ys = [.. figure.Panels.Select((panel, n) => VerticalScale(panel, heights[n], headroom[n]))];
            var left = Rim + TitleColumn + ys.Max(y => Numbers(y).Max(number => number.Line.Width)) + NumberGap;
            var (x, right) = HorizontalScale(figure, left);
            Plot[] plots =
            [
                .. from n in Enumerable.Range(0, heights.Length)
                   let start = top + heights.Take(n).Sum() + n * PanelGap
                   select new Plot(figure.Panels[n], new Box(left, start, right, start + heights[n]), x, ys[n]),
            ];

            // Where data stand in the corner of a panel's letter, the axis is lengthened until they do not.
            var crowded = plots.Length == 1 ? -1 : Array.FindIndex(plots, plot => Taken(plot).Exists(LetterBox(plot).Meets));
            if (crowded < 0)
                return plots;
            headroom[crowded] += 0.04;
        }
    }

    private static List<Box> Taken(Plot plot) => [.. plot.Data().SelectMany(ink => ink.Cover()).Select(box => box.Grown(1))];

    private static Box LetterBox(Plot plot) => plot.Corners(1.2 * TitleSize, 0.9 * TitleSize).First();

    private static Scale VerticalScale(Panel panel, double height, double headroom)
    {
        // On a log axis, an error bar that comes close to 0 runs off the bottom instead of stretching the axis.
        var reach = panel.Series.SelectMany(series => series.Marks).SelectMany(mark =>
            new[] { mark.Y + mark.Error, panel.Y.IsLog ? Math.Max(mark.Y - mark.Error, mark.Y / 2) : mark.Y - mark.Error });
        double[] values = [.. reach, .. panel.Levels.Select(level => level.Y)];
        return Scale.Around(values, panel.Y, most: height > 100 ? 7 : 5, headroom);
    }

    /// <summary>With as many numbers as stand apart, and the right edge that keeps the last of them on the page.</summary>
    private static (Scale Scale, double Right) HorizontalScale(Figure figure, double left)
    {
        double[] values = [.. figure.Panels.SelectMany(panel => panel.Series).SelectMany(one => one.Marks).Select(at => at.X)];
        for (var most = 7; ; most--)
        {
            var scale = Scale.Around(values, figure.X, Math.Max(5, most));
            if (most < 5)
                scale = scale with { Ticks = [.. scale.Ticks.Where((_, i) => i % (6 - most) == 0)] };
            var numbers = Numbers(scale).Select(number => (Part: scale.Part(number.Tick), Half: number.Line.Width / 2)).ToArray();
            var length = Math.Min(Width - Rim - left, (Width - Rim - left - numbers[^1].Half) / numbers[^1].Part);
            if (numbers.Zip(numbers.Skip(1)).All(pair =>
                (pair.Second.Part - pair.First.Part) * length > pair.First.Half + pair.Second.Half + 6))
                return (scale, left + length);
        }
    }

    private static IEnumerable<(double Tick, TextLine Line)> Numbers(Scale scale) =>
        scale.Ticks.Select(tick => (tick, TextLine.Of(scale.Label(tick), TextSize)));

    private static IEnumerable<Ink> VerticalAxis(Plot plot)
    {
        var end = plot.Frame.Left - NumberGap;
        foreach (var (tick, line) in Numbers(plot.Y))
            yield return new Lettering(line, new(end - line.Width, plot.Vertical(tick) + line.CapHeight / 2));
        var title = TextLine.Of(plot.Panel.Y.Label, TitleSize);
        yield return new Lettering(title, new(Rim + 8.5, (plot.Frame.Top + plot.Frame.Bottom + title.Width) / 2), IsTurned: true);
    }

    private IEnumerable<Ink> HorizontalAxis(Plot plot)
    {
        foreach (var (tick, line) in Numbers(plot.X))
            yield return new Lettering(line, new(plot.Horizontal(tick) - line.Width / 2, plot.Frame.Bottom + 11.5));
        var title = TextLine.Of(_figure.X.Label, TitleSize);
        yield return new Lettering(title, new((plot.Frame.Left + plot.Frame.Right - title.Width) / 2, plot.Frame.Bottom + 24.5));
    }

    private void AddLetter(int panel, string letter)
    {
        var box = LetterBox(_plots[panel]);
        var line = new TextLine([new(letter, Typeface.Regular, TitleSize, default)], TitleSize, box.Right - box.Left);
        _inks.Add(new Lettering(line, new(box.Left, box.Top + line.CapHeight)));
        _taken[panel].Add(box);
    }

    /// <summary>Puts the legend into an empty corner of the first panel, if it has one.</summary>
    private bool TryInside(Legend[] legends)
    {
        var places =
            from legend in legends
            from box in _plots[0].Corners(legend.Width + 8, legend.Height + 3)
            where !_taken[0].Exists(box.Grown(2).Meets)
            select (legend, box);
        if (places.FirstOrDefault() is not ({ } chosen, var frame))
            return false;

        // Without a frame, its markers would pass for data.
        _inks.Add(Polyline.Around(frame) with { Colour = Palette.Grey, Weight = 0.5 });
        _inks.AddRange(chosen.At(new Spot(frame.Left + 4, frame.Top + 1.5)));
        return true;
    }

    private Picture WithNotes()
    {
        var y = _plots[^1].Frame.Bottom + 27.5;
        foreach (var (text, colour) in new[] { (_figure.Note, Palette.Black), (_figure.Warning, Palette.Warning) })
        {
            foreach (var line in text.Split('\n').SelectMany(part => TextLine.Wrapped(part, NoteSize, Width - 2 * Rim)))
            {
                y += 1.25 * NoteSize;
                _inks.Add(new Lettering(line, new(Rim, y - 1.5)) { Colour = colour });
            }
        }
        return new Picture(Width, Math.Ceiling(y + 1), _inks);
    }
}
