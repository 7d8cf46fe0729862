using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

internal static class PhaseDiagram
{
    public static Figure Of(SpinSystem system, SweepResults results)
    {
        ModelResult[] clocks =
            [.. results.Models.Where(result => result.Model.IsClock && result.Points.Any(point => point.Bins > 0))];
        var largest = clocks.Select(result => result.Model.N!.Value).Append(4).Max();

        // In the (N, p′) plane, large N would squeeze the models into a corner or onto one line.
        var isLog = largest > 40;
        List<Series> series =
        [
            Models(0, "critical, no vortices", result => result is { Phase: Phase.Critical, Model.ForbidsDefects: true }),
            Models(5, "critical, with vortices", result => result is { Phase: Phase.Critical, Model.ForbidsDefects: false }),
            Models(1, "paramagnetic", result => result.Phase == Phase.Paramagnetic),
            Models(3, "ordered", result => result.Phase == Phase.Ordered),
            Models(2, "undecided", result => result.Phase == Phase.Unknown) with { IsHollow = true },
            Series.Curve("p′ = N", 2, largest, n => Height(n, n)),
        ];
        var caption = "There is no model above the solid line.";
        if (!system.IsFrustrated)
        {
            var label = FormattableString.Invariant($"N = {1 / system.VortexThreshold:0.#}(p′ − 1)");
            var onset = Series.Curve(label, 2, largest, n => Height(n, n * system.VortexThreshold + 1), samples: 40);
            series.Add(onset with { Stroke = Stroke.Dashed });
            caption = "Vortices are forbidden below the dashed line, and there is no model above the solid one.";
        }
        if (results.Transitions is [{ DeltaOverPi: var (deltaC, _) } transition])
        {
            var label = transition.Bias == "" ? "p′ = NΔc/π" : "p′ = NΔc/π, roughly";
            var line = Series.Curve(label, 2, largest, n => Height(n, n * deltaC));
            series.Add(line with { Stroke = Stroke.Dotted, Colour = Palette.Black });
            caption += $" The dotted line has the XY model's Δc = {transition.AngleText} ({transition.Method})."
                + TransitionFigures.Caveat(transition);
        }

        var panel = new Panel(isLog ? new Axis("p′/N") : new Axis("p′", IsWhole: true), series);
        return new Figure("phase-diagram", "Phases of the clock models", new Axis("N", isLog, IsWhole: true), [panel])
        {
            IsMap = true,
            Caption = caption,
        };

        Series Models(int style, string label, Func<ModelResult, bool> belongs) => Series.Data(style, label, clocks.Where(belongs)
            .Select(result => result.Model)
            .Select(model => new Mark(model.N!.Value, Height(model.N.Value, model.PPrime!.Value), Note: model.ToString())));

        double Height(double n, double pPrime) => isLog ? pPrime / n : pPrime;
    }
}
