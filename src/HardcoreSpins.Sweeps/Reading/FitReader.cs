using HardcoreSpins.Analysis;
using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>Reads the block <c>fit { }</c>.</summary>
internal static class FitReader
{
    private const int AngleDecimals = 12;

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
            MaxSize = fit.Count("max-size", defaults.MaxSize, Torus.MinSide, int.MaxValue),
            MinPPrime = fit.Count("min-p-prime", defaults.MinPPrime, 1, Model.MaxN),
            MaxPPrime = fit.Count("max-p-prime", defaults.MaxPPrime, 1, Model.MaxN),
            ClusterMinSize = fit.Count("cluster-min-size", defaults.ClusterMinSize, 0, Torus.MaxSide),
            FlowMinSize = fit.Count("flow-min-size", defaults.FlowMinSize, 0, Torus.MaxSide),
        };

        // The defaults of these depend on the lattice, so they are set only where the file gives them.
        if (fit["min-size"] is { } minSize)
            settings = settings with { MinSize = Numbers.Count(minSize, "min-size", 0, Torus.MaxSide) };
        if (ReadAngle(fit, "min-delta") is { } minDelta)
            settings = settings with { MinDeltaOverPi = minDelta };
        if (ReadAngle(fit, "max-delta") is { } maxDelta)
            settings = settings with { MaxDeltaOverPi = maxDelta };
        if (ReadAngle(fit, "flow-min-delta") is { } flowMinDelta)
            settings = settings with { FlowMinDeltaOverPi = flowMinDelta };
        if (ReadAngle(fit, "flow-max-delta") is { } flowMaxDelta)
            settings = settings with { FlowMaxDeltaOverPi = flowMaxDelta };

        CheckOrder(fit, "min-p-prime", settings.MinPPrime, "max-p-prime", settings.MaxPPrime, "");
        CheckIfBothGiven("min-size", settings.MinSize, "max-size", settings.MaxSize, "");
        CheckIfBothGiven("min-delta", settings.MinDeltaOverPi, "max-delta", settings.MaxDeltaOverPi, "pi");
        CheckIfBothGiven(
            "flow-min-delta", settings.FlowMinDeltaOverPi, "flow-max-delta", settings.FlowMaxDeltaOverPi, "pi");
        return settings;

        // One bound alone may contradict the square lattice's default and still suit another lattice.
        void CheckIfBothGiven(string lowName, double low, string highName, double high, string unit)
        {
            if (fit[lowName] is not null && fit[highName] is not null)
                CheckOrder(fit, lowName, low, highName, high, unit);
        }
    }

    private static double? ReadAngle(Section fit, string name)
    {
        if (fit[name] is not { } node)
            return null;
        // Rounded as a model's angle is, so that a bound includes the model at that angle however each is spelt.
        var angle = Math.Round(Angle.OverPi(Values.Scalar(node, name)), AngleDecimals);
        if (angle is < 0 or > 1)
            throw node.Place.Error($"{name} is out of range: it must lie between 0pi and pi");
        return angle;
    }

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
