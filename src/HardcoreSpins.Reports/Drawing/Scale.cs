using System.Globalization;

namespace HardcoreSpins.Reports;

/// <summary>An axis's range, and round numbers to label it with.</summary>
internal sealed record Scale(double Min, double Max, IReadOnlyList<double> Ticks, IReadOnlyList<double> MinorTicks)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    public bool IsLog { get; private init; }

    /// <param name="most">How many labels fit. With at least 5, an axis has two.</param>
    /// <param name="headroom">Empty space to add at the upper end, as a part of the range.</param>
    public static Scale Around(IReadOnlyList<double> values, Axis axis, int most, double headroom = 0)
    {
        var isLog = axis.IsLog;
        var (low, high) = isLog ? (Math.Log10(values.Min()), Math.Log10(values.Max())) : (values.Min(), values.Max());
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var margin = high - low > 1e-9 * size ? 0.06 * (high - low) : isLog || size == 0 ? 0.1 : 0.1 * size;
        (low, high) = (low - margin, high + margin + headroom * (high - low + 2 * margin));
        var scale = isLog ? Logarithmic(Math.Pow(10, low), Math.Pow(10, high), most) : Linear(low, high, most);
        return axis.IsWhole && scale.Ticks.Any(IsWhole)
            ? new(scale.Min, scale.Max, [.. scale.Ticks.Where(IsWhole)], [.. scale.MinorTicks.Where(IsWhole)]) { IsLog = isLog }
            : scale with { IsLog = isLog };

        static bool IsWhole(double tick) => Math.Abs(tick - Math.Round(tick)) < 1e-9;
    }

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double Part(double value) => IsLog ? Math.Log(value / Min) / Math.Log(Max / Min) : (value - Min) / (Max - Min);

    public string Label(double tick)
    {
        var sizes = Ticks.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(1).ToArray();
        var invariant = CultureInfo.InvariantCulture;
        if (tick == 0 || (sizes.Min() >= 0.99e-4 && sizes.Max() < 1e6))
        {
            // Evenly spaced labels get the same number of decimals.
            var isEven = Ticks.Count > 1 && (Ticks.Count > 2 || !IsLog)
                && Math.Abs(Ticks[^1] - Ticks[^2] - (Ticks[1] - Ticks[0])) < 1e-3 * (Ticks[1] - Ticks[0]);
            return tick.ToString($"F{(isEven ? Ticks.Max(Decimals) : Decimals(tick))}", invariant).Replace('-', '−');
        }

        var parts = tick.ToString("0.############e0", invariant).Split('e');
        var power = string.Concat(parts[1].Select(digit => digit == '-' ? '⁻' : Superscripts[digit - '0']));
        return (parts[0] == "1" ? "" : parts[0].Replace('-', '−') + "×") + "10" + power;
    }

    private static int Decimals(double tick) =>
        tick.ToString("0.################", CultureInfo.InvariantCulture).Split('.') is [_, var decimals] ? decimals.Length : 0;

    private static Scale Linear(double min, double max, int most)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10((max - min) / most)));
        var factor = Array.Find([1, 2, 5, 10], factor => (max - min) / (factor * decade) <= most * 1.0001);
        return new Scale(min, max, Multiples(factor * decade), Multiples(factor * decade / (factor == 2 ? 4 : 5)));

        double[] Multiples(double step)
        {
            var first = Math.Ceiling(min / step);
            return [.. Enumerable.Range(0, (int)(Math.Floor(max / step) - first) + 1).Select(i => (first + i) * step)];
        }
    }

    private static Scale Logarithmic(double min, double max, int most)
    {
        if (max / min < 4)
            return Linear(min, max, Math.Max(5, most - 1));

        var first = (int)Math.Floor(Math.Log10(min));
        var decades = Enumerable.Range(first, (int)Math.Log10(max / min) + 2).ToArray();
        var stride = (decades.Length + most - 2) / most;
        double[][] choices =
            [Ticks(1, 1, 2, 3, 4, 6), Ticks(1, 1, 2, 5), Ticks(1, 1, 3), Ticks(1, 1), Ticks(Math.Max(2, stride), 1)];
        var minor = decades.Length > 10 ? Ticks(1, 1) : Ticks(1, 1, 2, 3, 4, 5, 6, 7, 8, 9);
        return new Scale(min, max, Array.Find(choices, ticks => ticks.Length <= most) ?? choices[^1], minor);

        double[] Ticks(int every, params int[] digits) =>
        [
            .. decades.Where(decade => decade % every == 0)
                .SelectMany(decade => digits.Select(digit => digit * Math.Pow(10, decade)))
                .Where(tick => tick >= min && tick <= max),
        ];
    }
}
