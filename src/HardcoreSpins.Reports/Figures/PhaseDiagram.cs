using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The clock models in the plane of N and p′, each marked with its phase.</summary>
internal static class PhaseDiagram
{
    private const int SmallestN = 2;
    private const int LeastRangeOfN = 4;

    // In the (N, p′) plane, a larger N would squeeze the models into a corner or onto one line. So p′/N is drawn against ln N.
    private const int LargestLinearN = 40;

    public static Figure Of(SpinSystem system, SweepResults results)
    {
        ModelResult[] clocks =
            [.. results.Models.Where(result => result.Model.IsClock && result.Points.Any(point => point.Bins > 0))];
        var largestN = clocks.Select(result => result.Model.N!.Value).Append(LeastRangeOfN).Max();
        var isLog = largestN > LargestLinearN;

        List<Series> series =
        [
            Models(style: 0, "critical, no vortices", result => result.Phase == Phase.Critical && result.Model.ForbidsDefects),
            Models(
                style: 5, Labels.WithVortices("critical", system.Geometry),
                result => result.Phase == Phase.Critical && !result.Model.ForbidsDefects),
            Models(style: 1, "paramagnetic", result => result.Phase == Phase.Paramagnetic),
            Models(style: 3, "ordered", result => result.Phase == Phase.Ordered),
            Models(style: 2, "undecided", result => result.Phase == Phase.Unknown) with { IsHollow = true },
            Line("p′ = N", n => n),
        ];
        var caption = "There is no model above the solid line.";
        if (!system.IsFrustrated && system.Geometry.Faces.Count > 0)
        {
            var label = FormattableString.Invariant($"N = {1 / system.VortexThreshold:0.#}(p′ − 1)");
            var vortexOnset = Line(label, n => n * system.VortexThreshold + 1, samples: 40);
            series.Add(vortexOnset with { Stroke = Stroke.Dashed });
            caption = "Vortices are forbidden below the dashed line, and there is no model above the solid one.";
        }
        if (results.Transitions is [{ DeltaOverPi: { } criticalAngle } transition])
        {
            var label = transition.Bias == "" ? "p′ = NΔc/π" : "p′ = NΔc/π, roughly";
            var criticalLine = Line(label, n => n * criticalAngle.Value);
            series.Add(criticalLine with { Stroke = Stroke.Dotted, Colour = Palette.Black });
            caption += $" The dotted line has the XY model's Δc = {transition.AngleText} ({transition.Method})."
                + Captions.Caveat(transition);
        }

        var panel = new Panel(isLog ? new Axis("p′/N") : new Axis("p′", IsWhole: true), series);
        return new Figure("phase-diagram", "Phases of the clock models", new Axis("N", isLog, IsWhole: true), [panel])
        {
            IsMap = true,
            Caption = caption,
        };

        Series Models(int style, string label, Func<ModelResult, bool> belongs) =>
            Series.Data(style, label, clocks.Where(belongs).Select(result => MarkOf(result.Model)));

        Series Line(string label, Func<double, double> pPrimeAt, int samples = 2) =>
            Series.Curve(label, SmallestN, largestN, n => YOf(n, pPrimeAt(n)), samples);

        Mark MarkOf(Model model) => new(model.N!.Value, YOf(model.N.Value, model.PPrime!.Value), Note: model.ToString());

        double YOf(double n, double pPrime) => isLog ? pPrime / n : pPrime;
    }
}
