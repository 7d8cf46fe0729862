using System.Xml.Linq;
using OxyPlot.Axes;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>
/// OxyPlot places the data and the numbers of an axis. Frames and titles are added here, because it draws no frame
/// for a panel, and sets a title by its guess of the numbers' width, so that they collide in a wider font.
/// </summary>
internal static class SvgAxes
{
    public static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static OxyPlot.Axes.Axis Of(Axis described, Scale scale, AxisPosition position, string key)
    {
        OxyPlot.Axes.Axis axis = described.IsLog ? new Logarithmic(scale) : new Linear(scale);
        (axis.Minimum, axis.Maximum, axis.Position, axis.Key) = (scale.Min, scale.Max, position, key);
        (axis.TickStyle, axis.AxisTickToLabelDistance, axis.LabelFormatter) = (TickStyle.None, 7, scale.Label);
        return axis;
    }

    /// <summary>A panel's outline, with ticks inside all four edges. The axes must have been laid out.</summary>
    public static XElement Frame(OxyPlot.Axes.Axis x, OxyPlot.Axes.Axis y)
    {
        var (left, right) = (x.Transform(x.Minimum), x.Transform(x.Maximum));
        var (bottom, top) = (y.Transform(y.Minimum), y.Transform(y.Maximum));
        string[] strokes =
        [
            Invariant($"M{left:F2} {top:F2}H{right:F2}V{bottom:F2}H{left:F2}Z"),
            .. Ticks(x).Select(tick =>
                Invariant($"M{tick.At:F2} {top:F2}v{tick.Length}M{tick.At:F2} {bottom:F2}v-{tick.Length}")),
            .. Ticks(y).Select(tick =>
                Invariant($"M{left:F2} {tick.At:F2}h{tick.Length}M{right:F2} {tick.At:F2}h-{tick.Length}")),
        ];
        return new XElement(
            Svg + "path", new XAttribute("d", string.Concat(strokes)), new XAttribute("style", "fill:none;stroke:black"));
    }

    /// <param name="baseline">Its distance from the picture's left edge for a vertical axis, and from the top otherwise.</param>
    public static XElement Title(string label, OxyPlot.Axes.Axis axis, double baseline)
    {
        var middle = (axis.Transform(axis.Minimum) + axis.Transform(axis.Maximum)) / 2;
        var place = axis.IsVertical()
            ? Invariant($"translate({baseline:F2},{middle:F2}) rotate(-90)")
            : Invariant($"translate({middle:F2},{baseline:F2})");
        return new XElement(
            Svg + "text", label, new XAttribute("transform", place), new XAttribute("text-anchor", "middle"),
            new XAttribute("font-family", axis.PlotModel.DefaultFont), new XAttribute("font-size", 16));
    }

    private static IEnumerable<(double At, int Length)> Ticks(OxyPlot.Axes.Axis axis)
    {
        axis.GetTickValues(out _, out var major, out var minor);
        return [.. major.Select(tick => (axis.Transform(tick), 6)), .. minor.Select(tick => (axis.Transform(tick), 3))];
    }

    private sealed class Linear(Scale scale) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = ([.. scale.Ticks], [.. scale.Ticks], [.. scale.MinorTicks]);
    }

    private sealed class Logarithmic(Scale scale) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = ([.. scale.Ticks], [.. scale.Ticks], [.. scale.MinorTicks]);
    }
}
