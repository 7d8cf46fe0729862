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
            MaxSize = fit.Count("max-size", defaults.MaxSize, Torus.MinSide, int.MaxValue),
            MinPPrime = fit.Count("min-p-prime", defaults.MinPPrime, 1, Model.MaxN),
            MaxPPrime = fit.Count("max-p-prime", defaults.MaxPPrime, 1, Model.MaxN),
            ClusterMinSize = fit.Count("cluster-min-size", defaults.ClusterMinSize, 0, Torus.MaxSide),
            FlowMinSize = fit.Count("flow-min-size", defaults.FlowMinSize, 0, Torus.MaxSide),
        };

        // The defaults of these depend on the lattice, so they are set only where the file gives them.
        Given("min-size", (node, key) => settings with { MinSize = Numbers.Count(node, key, 0, Torus.MaxSide) });
        Given("min-delta", (node, key) => settings with { MinDeltaOverPi = ReadAngle(node, key) });
        Given("max-delta", (node, key) => settings with { MaxDeltaOverPi = ReadAngle(node, key) });
        Given("flow-min-delta", (node, key) => settings with { FlowMinDeltaOverPi = ReadAngle(node, key) });
        Given("flow-max-delta", (node, key) => settings with { FlowMaxDeltaOverPi = ReadAngle(node, key) });

        CheckOrder(fit, "min-p-prime", settings.MinPPrime, "max-p-prime", settings.MaxPPrime, "");
        CheckRange("min-size", settings.MinSize, "max-size", settings.MaxSize, "");
        CheckRange("min-delta", settings.MinDeltaOverPi, "max-delta", settings.MaxDeltaOverPi, "pi");
        CheckRange("flow-min-delta", settings.FlowMinDeltaOverPi, "flow-max-delta", settings.FlowMaxDeltaOverPi, "pi");
        return settings;

        void Given(string key, Func<Node, string, FitSettings> read) => settings = fit.Read(key, settings, read);

        // One bound alone may contradict the square lattice's default and still suit another lattice.
        void CheckRange(string lowName, double low, string highName, double high, string unit)
        {
            if (fit[lowName] is not null && fit[highName] is not null)
                CheckOrder(fit, lowName, low, highName, high, unit);
        }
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
