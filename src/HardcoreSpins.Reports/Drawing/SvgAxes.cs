using OxyPlot;
using OxyPlot.Axes;

namespace HardcoreSpins.Reports;

/// <summary>OxyPlot axes that take their range and ticks from a <see cref="Scale"/>.</summary>
internal static class SvgAxes
{
    public static OxyPlot.Axes.Axis Of(Axis described, Scale scale, AxisPosition position, string key)
    {
        OxyPlot.Axes.Axis axis = described.IsLog ? new Logarithmic(scale) : new Linear(scale);
        (axis.Minimum, axis.Maximum, axis.Position, axis.Key) = (scale.Min, scale.Max, position, key);
        (axis.Title, axis.TitleFontSize, axis.AxisTitleDistance, axis.ClipTitle) = (described.Label, 15, 10, false);
        (axis.TickStyle, axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance) = (TickStyle.Inside, 6, 3, 6);
        axis.LabelFormatter = scale.Label;
        axis.TicklineColor = axis.MinorTicklineColor = OxyColors.Black;
        return axis;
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
