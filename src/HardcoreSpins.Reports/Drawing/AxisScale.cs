namespace HardcoreSpins.Reports;

/// <summary>An axis's range, and the round numbers at which it has ticks.</summary>
/// <param name="Ticks">Those that get a label, in rising order.</param>
internal sealed record AxisScale(double Min, double Max, IReadOnlyList<double> Ticks, IReadOnlyList<double> MinorTicks)
{
    /// <summary>With room for this many labels, an axis gets at least two, wherever the round numbers fall.</summary>
    public const int LeastRoomForLabels = 5;

    // The empty space beyond the data at each end, as a fraction of their range, or of their value if they have no range.
    private const double Padding = 0.06;
    private const double PaddingOfOneValue = 0.1;

    // A log axis whose ends differ by a smaller factor has too few of its usual ticks, and gets those of a linear one.
    private const double LeastRatioForLogTicks = 4;
    private const int MostDecadesWithMinorTicks = 10;

    // What counts as a rounding error.
    private const double Tolerance = 1e-9;

    public bool IsLog { get; private init; }

    /// <summary>A scale that holds all the values.</summary>
    /// <param name="mostLabels">How many labels fit. It is at least <see cref="LeastRoomForLabels"/>.</param>
    /// <param name="headroom">Empty space to add at the upper end, as a fraction of the range.</param>
    public static AxisScale Around(IReadOnlyList<double> values, Axis axis, int mostLabels, double headroom = 0)
    {
        // On a log axis, the range and its padding are worked out in logarithms.
        var lowest = axis.IsLog ? Math.Log10(values.Min()) : values.Min();
        var highest = axis.IsLog ? Math.Log10(values.Max()) : values.Max();
        var padding = PaddingAround(lowest, highest, axis.IsLog);
        var low = lowest - padding;
        var high = highest + padding + headroom * (highest - lowest + 2 * padding);

        var scale = axis.IsLog
            ? WithLogTicks(Math.Pow(10, low), Math.Pow(10, high), mostLabels)
            : WithLinearTicks(low, high, mostLabels);
        if (axis.IsWhole && scale.Ticks.Any(IsWhole))
            scale = scale with { Ticks = [.. scale.Ticks.Where(IsWhole)], MinorTicks = [.. scale.MinorTicks.Where(IsWhole)] };
        return scale with { IsLog = axis.IsLog };
    }

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double Fraction(double value) => IsLog ? Math.Log(value / Min) / Math.Log(Max / Min) : (value - Min) / (Max - Min);

    public string Label(double tick) => TickFormat.Of(tick, this);

    /// <summary>Each tick with its label, set in type.</summary>
    public IEnumerable<(double Value, TextLine Label)> TickLabels() =>
        Ticks.Select(tick => (tick, TextLine.Of(Label(tick), PrintStyle.LabelFontSize)));

    private static bool IsWhole(double tick) => Math.Abs(tick - Math.Round(tick)) < Tolerance;

    private static double PaddingAround(double lowest, double highest, bool isLog)
    {
        var magnitude = Math.Max(Math.Abs(lowest), Math.Abs(highest));
        var hasRange = highest - lowest > Tolerance * magnitude;
        if (hasRange)
            return Padding * (highest - lowest);
        return isLog || magnitude == 0 ? PaddingOfOneValue : PaddingOfOneValue * magnitude;
    }

    /// <summary>The step between labels is the smallest of 1, 2, 5 and 10 times a power of ten that gives few enough.</summary>
    private static AxisScale WithLinearTicks(double min, double max, int mostLabels)
    {
        const double Leeway = 1.0001;
        var powerOfTen = Math.Pow(10, Math.Floor(Math.Log10((max - min) / mostLabels)));
        var factor = Array.Find([1, 2, 5, 10], candidate => (max - min) / (candidate * powerOfTen) <= mostLabels * Leeway);
        var step = factor * powerOfTen;
        var minorStepsPerStep = factor == 2 ? 4 : 5;
        return new AxisScale(min, max, MultiplesOf(step), MultiplesOf(step / minorStepsPerStep));

        double[] MultiplesOf(double unit)
        {
            var first = Math.Ceiling(min / unit);
            var count = (int)(Math.Floor(max / unit) - first) + 1;
            return [.. Enumerable.Range(0, count).Select(index => (first + index) * unit)];
        }
    }

    private static AxisScale WithLogTicks(double min, double max, int mostLabels)
    {
        if (max / min < LeastRatioForLogTicks)
            return WithLinearTicks(min, max, Math.Max(LeastRoomForLabels, mostLabels - 1));

        int[] decades = [.. Enumerable.Range((int)Math.Floor(Math.Log10(min)), (int)Math.Log10(max / min) + 2)];
        var decadesPerLabel = Math.Max(2, (decades.Length + mostLabels - 2) / mostLabels);
        double[][] finestFirst =
        [
            TicksAt(decades, [1, 2, 3, 4, 6]),
            TicksAt(decades, [1, 2, 5]),
            TicksAt(decades, [1, 3]),
            TicksAt(decades, [1]),
            TicksAt(decades.Where(decade => decade % decadesPerLabel == 0), [1]),
        ];
        var ticks = Array.Find(finestFirst, candidate => candidate.Length <= mostLabels) ?? finestFirst[^1];
        int[] minorDigits = decades.Length > MostDecadesWithMinorTicks ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
        return new AxisScale(min, max, ticks, TicksAt(decades, minorDigits));

        double[] TicksAt(IEnumerable<int> exponents, int[] digits) =>
        [
            .. from exponent in exponents
               from digit in digits
               let tick = digit * Math.Pow(10, exponent)
               where tick >= min && tick <= max
               select tick,
        ];
    }
}
