using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

internal static class FitReader
{
    private static readonly string[] Keys =
    [
        "min-size", "max-size", "min-delta", "max-delta", "min-p-prime", "max-p-prime",
        "cluster-min-size", "flow-min-size", "flow-min-delta", "flow-max-delta",
    ];

    public static FitSettings Read(Node node, string name)
    {
        var fit = new Section(Values.Object(node, name, "fit { min-size = 24 }"), Keys);
        var defaults = new FitSettings();
        var settings = new FitSettings
        {
            MinSize = fit.Count("min-size", defaults.MinSize, 0, Torus.MaxSide),
            MaxSize = fit.Count("max-size", defaults.MaxSize, Torus.MinSide, int.MaxValue),
            MinDeltaOverPi = fit.Read("min-delta", defaults.MinDeltaOverPi, ReadAngle),
            MaxDeltaOverPi = fit.Read("max-delta", defaults.MaxDeltaOverPi, ReadAngle),
            MinPPrime = fit.Count("min-p-prime", defaults.MinPPrime, 1, Model.MaxN),
            MaxPPrime = fit.Count("max-p-prime", defaults.MaxPPrime, 1, Model.MaxN),
            ClusterMinSize = fit.Count("cluster-min-size", defaults.ClusterMinSize, 0, Torus.MaxSide),
            FlowMinSize = fit.Count("flow-min-size", defaults.FlowMinSize, 0, Torus.MaxSide),
            FlowMinDeltaOverPi = fit.Read("flow-min-delta", defaults.FlowMinDeltaOverPi, ReadAngle),
            FlowMaxDeltaOverPi = fit.Read("flow-max-delta", defaults.FlowMaxDeltaOverPi, ReadAngle),
        };
        CheckOrder(fit, "min-size", settings.MinSize, "max-size", settings.MaxSize, "");
        CheckOrder(fit, "min-delta", settings.MinDeltaOverPi, "max-delta", settings.MaxDeltaOverPi, "pi");
        CheckOrder(fit, "min-p-prime", settings.MinPPrime, "max-p-prime", settings.MaxPPrime, "");
        CheckOrder(fit, "flow-min-delta", settings.FlowMinDeltaOverPi, "flow-max-delta", settings.FlowMaxDeltaOverPi, "pi");
        return settings;
    }

    // Rounded as a model's angle is, so that a bound includes the model at that angle however each is spelt.
    private static double ReadAngle(Node node, string name) =>
        Math.Round(Angle.OverPi(Values.Scalar(node, name)), 12) is >= 0 and <= 1 and var angle
            ? angle
            : throw node.Place.Error($"{name} is out of range: it must lie between 0pi and pi");

    private static void CheckOrder(Section fit, string lowName, double low, string highName, double high, string unit)
    {
        if (low > high)
        {
            throw (fit[highName] ?? fit[lowName])!.Place.Error(
                FormattableString.Invariant(
                    $"{lowName} = {low}{unit} is above {highName} = {high}{unit}, which leaves nothing to fit"));
        }
    }
}
