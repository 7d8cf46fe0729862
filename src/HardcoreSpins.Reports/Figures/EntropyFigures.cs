using HardcoreSpins.Analysis;
using static System.FormattableString;

namespace HardcoreSpins.Reports;

/// <summary>The equation of state, and the entropy against Δ and against the size.</summary>
internal static class EntropyFigures
{
    private const int CurveSamples = 40;

    public static Figure EquationOfState(SpinSystem system, SweepResults results)
    {
        PointResult[] points = [.. results.Points.Where(point => point[Observables.Pressure] is not null)];
        var reduced = BySize(points, point => point[Observables.Pressure]?.Scaled(Math.PI * point.Point.Model.DeltaOverPi));

        // In a narrow window Z scales as Δ to the power of the number of angles, which is M − 1 for each spin.
        var hasKnownLimit = !system.IsFrustrated && !system.Geometry.IsDiluted;
        ReferenceLine[] limit = hasKnownLimit ? [new(system.Components - 1, "narrow window")] : [];
        Panel[] panels =
        [
            new(new Axis("Pressure P"), BySize(points, point => point[Observables.Pressure])),
            new(new Axis("Δ × P"), reduced) { ReferenceLines = limit },
        ];
        return new Figure("equation-of-state", "Equation of state", Axis.Angle, panels)
        {
            Caption = "The pressure is the derivative of the entropy by Δ, which is in radians."
                + Captions.Omission(SizesOf(points).Length, "sizes"),
        };
    }

    /// <summary>
    /// With no clock model flagged as not ergodic. Its helper lattices may break the constraint, so its entropy is in no doubt.
    /// </summary>
    public static SweepResults ForEntropy(SweepResults results) => results with
    {
        Points =
        [
            .. results.Points.Select(point =>
                point.Point.Model.IsClock ? point with { Flags = point.Flags & ~Warnings.NotErgodic } : point),
        ],
    };

    public static Figure AgainstDelta(SpinSystem system, SweepResults results)
    {
        PointResult[] continuous =
            [.. results.Points.Where(point => !point.Point.Model.IsClock && point[Observables.Entropy] is not null)];
        var limits = results.Models.Where(model => !model.Model.IsClock)
            .SelectMany(model => Mark.IfEstimated(model.Model.DeltaOverPi, LimitOf(model)));
        var bySize = BySize(continuous, point => point[Observables.Entropy]);
        var label = $"{Labels.SizeSymbol(system.Geometry)} = ∞";
        var infinite = Series.Data(bySize.Length, label, limits) with { IsHollow = true, MarkerScale = 1.3 };

        var clocksByN = results.Models.Where(model => model.Model.IsClock && BestEntropy(model) is not null)
            .GroupBy(model => model.Model.N).OrderBy(group => group.Key).ToArray();
        var clocks = Selection.EvenlyChosen(clocksByN).Select((models, style) => Series.Data(
            style, Invariant($"N = {models.Key}"), models.OrderBy(model => model.Model.PPrime).SelectMany(ClockMark)));
        Panel[] panels = [new(new Axis("Entropy s"), [.. bySize, infinite]), new(new Axis("s of clock spins"), [.. clocks])];
        const string ClockCaption =
            " A clock model stands at Δ = πp′/N, with the entropy of the infinite lattice or else of its largest size.";
        return new Figure("entropy", "Entropy against Δ", Axis.Angle, panels)
        {
            Caption = "The entropy is ln Z/V. Free continuous spins have 0, and free clock spins ln N."
                + (clocksByN.Length > 0 ? ClockCaption : "")
                + Captions.Omission(SizesOf(continuous).Length, "sizes") + Captions.Omission(clocksByN.Length, "values of N"),
        };

        static IEnumerable<Mark> ClockMark(ModelResult model) =>
            Mark.IfEstimated(model.Model.DeltaOverPi, BestEntropy(model), note: Invariant($"p′ = {model.Model.PPrime}"));
    }

    public static Figure AgainstSize(SpinSystem system, SweepResults results)
    {
        ModelResult[] models = [.. results.Models.Where(model => model[Exponents.Entropy] is not null)];
        List<Series> excesses = [];
        List<Series> residuals = [];
        foreach (var (style, model) in Selection.EvenlyChosen(models).Index())
        {
            var limit = model.Fits[Exponents.Entropy].EntropyLimit!;
            var constant = limit.Solution.Parameters[0];
            var label = Labels.Of(model.Model, models.Select(other => other.Model));
            var fitted = Series.Data(style, label, ModelFits.Data(limit.Points, Observables.Entropy).Select(Mark.Of));
            excesses.Add(fitted.WithEachMark(mark => mark with { Y = mark.Y - constant }));
            excesses.Add(fitted.FittedCurve(side => limit.At(side) - constant, CurveSamples));
            residuals.Add(fitted.WithEachMark(mark => mark.ResidualFrom(limit.At(mark.X))));
        }
        Panel[] panels =
            [new(new Axis("s − s(∞)"), excesses) { ReferenceLines = [new(0)] }, Panel.Residuals(residuals)];
        return new Figure("entropy-sizes", "Entropy against the size", Axis.SizeOf(system.Geometry), panels)
        {
            Caption = "The sizes from which the entropy of the infinite lattice is found, and the fits to them."
                + Captions.Omission(models.Length, "models"),
        };
    }

    private static Estimate? LimitOf(ModelResult model) => model.Fits.GetValueOrDefault(Exponents.Entropy)?.WithTotalError;

    private static Estimate? BestEntropy(ModelResult model) =>
        LimitOf(model) ?? model.Points.Select(point => point[Observables.Entropy]).LastOrDefault(entropy => entropy is not null);

    private static IGrouping<Torus, PointResult>[] SizesOf(PointResult[] points) =>
        [.. points.GroupBy(point => point.Point.Size).OrderBy(size => size.Key.Sites)];

    /// <summary>A line against Δ for each size.</summary>
    private static Series[] BySize(PointResult[] points, Func<PointResult, Estimate?> valueOf)
    {
        var sizes = Selection.EvenlyChosen(SizesOf(points));
        return [.. sizes.Select((size, style) => Series.Data(style, Labels.Size(size.First().Point), MarksOf(size)).Joined())];

        IEnumerable<Mark> MarksOf(IEnumerable<PointResult> ofSize) =>
            ofSize.SelectMany(point => Mark.IfEstimated(point.Point.Model.DeltaOverPi, valueOf(point))).OrderBy(mark => mark.X);
    }
}
