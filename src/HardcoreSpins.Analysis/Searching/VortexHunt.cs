using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>A Kosterlitz-Thouless transition, by the helicity modulus at five angles that all sizes share.</summary>
internal sealed class VortexHunt(SearchGoal goal) : Hunt(goal, preferredSize: 16, smallestSize: 8)
{
    // The bounds on single points are tried in every round and at every size, so they ask for more than a fit's three errors.
    private const double Sigmas = 4;
    private const int FewestBins = 16, SmallestSize = 8;

    // The lattice alone moves πβ − 2 at the longest wave by less than this over L².
    private const double LatticeShift = 4;

    // Far below the 0.66 of any critical phase.
    private const double ParamagnetBinder = 0.6;

    // The covariance of two dozen bands needs this many blocks.
    public override Effort Entry => Goal.Enough(bins: 128, steps: 3200);

    public override string SizesNeeded => "two sizes of at least twice the smallest";

    private double Onset => Math.Round(Goal.System.VortexThreshold, 12);

    public override bool IsEnough(IReadOnlyList<int> sizes) => sizes.Count(size => size >= 2 * sizes[0]) >= 2;

    /// <summary>The critical margin x − √w without a fit: at a wave 16 cells long, w is about the transverse spectrum.</summary>
    public override double Gauge(PointResult point)
    {
        var waves = point.Curves[CurveNames.Longitudinal].Average(wave => wave.Y.Value);
        var pairs = point.Curves[CurveNames.Transverse].Take(Math.Max(1, point.Point.Size.Length / 16)).Last().Y.Value;
        return waves > 0 ? Math.PI * GradientObservables.Helicity(waves, pairs, cross: 0) - 2 - Math.Sqrt(Math.Abs(pairs)) : 1;
    }

    // Vortices are too rare to fit next to their onset, so the stiffness there decides.
    public override Point[] FirstPoints(double passage, int size) =>
        Onset >= Goal.From && passage < Onset + 2 * AngleGrid.FitStep
            ? Points([Onset], size)
            : Points(Window(passage), size);

    public override Point[] Refocus(Survey survey, IReadOnlyList<int> sizes)
    {
        double[] angles = [.. survey.Margins.Keys.Select(model => model.DeltaOverPi).Order()];
        return
        [
            .. sizes.SelectMany(size => Guess(survey, angles) is { } guess && Goal.To - Onset >= SearchGoal.NarrowestRange / 2
                ? Points(Window(guess), size)
                : angles.Select(angle => Goal.ExactlyAt(angle, size))),
        ];
    }

    public override bool IsStarved(Survey survey, Point point)
    {
        var (margin, sizes) = (survey.Margins[point.Model], survey.Points.Select(one => one.Point.Size.Length).Distinct());
        return margin.Shares.All(share => share.Point != point)
            || margin.Variations.Count(refit => refit.Estimate is null) > (IsEnough([.. sizes]) ? 0 : 1);
    }

    public override string? Exclusion(PointResult[] all, Survey? survey) =>
        Goal.To < Onset ? Invariant($"no vortex fits below {Onset:0.######}pi, so every angle up to {Goal.To}pi is critical")
        : Side(At(Goal.To, all), survey) > 0 ? Invariant($"the vortices are still bound at {Goal.To}pi: raise 'to'")
        : Goal.From > Onset && Side(At(Goal.From, all), survey) < 0
            ? Invariant($"the spins are already paramagnetic at {Goal.From}pi: lower 'from'")
        : null;

    protected override Survey FitWithin(PointResult[] points, FitSettings settings)
    {
        ModelResult[] models =
        [
            .. points.GroupBy(point => point.Point.Model).Select(own => new ModelResult(own.Key, [.. own])
            {
                Fits = HelicityFits.Of(own.Key, [.. own], settings).ToDictionary(fit => fit.Name),
            }),
        ];
        Fit[] fits = [.. HelicityTransition.Of(Goal.System, models, settings), Unmeasured(SweepFits.DeltaCHelicity)];
        return new Survey(points, fits[..1])
        {
            Margins = models.ToDictionary(
                model => model.Model,
                model => model.Fits.GetValueOrDefault(Exponents.CriticalMargin) ?? Unmeasured(Exponents.CriticalMargin)),
        };

        static Fit Unmeasured(string name) => Analysis.Fit.LeftOut(name, "needs bins");
    }

    /// <summary>The angles for a guess of Δc, which is the second. Below it vortices are rare, and so costly to fit.</summary>
    private double[] Window(double guess)
    {
        var from = Math.Max(Goal.From, Onset);
        var step = AngleGrid.Fitting(AngleGrid.FitStep, from, Goal.To);
        return AngleGrid.Window(guess + step, step, from, Goal.To);
    }

    /// <summary>A guess of Δc that the angles should move to, or null if they are close enough.</summary>
    private static double? Guess(Survey survey, double[] angles)
    {
        if (angles is [var onset])
            return SideAt(onset) > 0 ? onset : null;
        var step = angles[2] - angles[1];
        if (survey.Angle.Estimate is (var value, { } error) && error < step)
            return value + error < angles[0] + step / 4 || value - error > angles[2] ? value : null;
        var last = angles.LastOrDefault(angle => SideAt(angle) > 0, 0);
        var first = angles.FirstOrDefault(angle => SideAt(angle) < 0, 1);
        return first < last ? null : first == angles[0] ? first - step : last >= angles[2] ? last + step : null;

        int SideAt(double angle) => Side(Array.FindAll(survey.Points, point => point.Point.Model.DeltaOverPi == angle), survey);
    }

    /// <summary>1 where the model of these points is clearly critical, −1 where it clearly is not, and else 0.</summary>
    private static int Side(PointResult[] sizes, Survey? survey) =>
        sizes is [var first, ..] && survey?.Margins.GetValueOrDefault(first.Point.Model) is { Bias: "" } margin
            && HelicityFits.Side(margin) is not 0 and var side
            ? side
            : Math.Sign(sizes.Sum(Side));

    // These bounds need no fit, so they also hold where vortices are too rare or too dense for one.
    private static int Side(PointResult point)
    {
        var size = point.Point.Size.Length;
        if (point.Bins < FewestBins || size < SmallestSize)
            return 0;
        if (point.Binder is (var binder, { } noise) && binder + Sigmas * noise < ParamagnetBinder)
            return -1;
        if (point[Observables.Helicity] is not (var helicity, { } error)
            || point.Curves[CurveNames.Transverse] is not [(_, (var pairs, { } pairsError)), ..])
            return 0;

        // Vortices only lower x, by about 1.3 S_T in all. What they take for each factor e in scale, which is w, is less.
        var (x, doubt) = (Math.PI * helicity - 2, Sigmas * Math.PI * error + LatticeShift / (size * size));
        return x + doubt < 0 ? -1 : x - doubt > Math.Sqrt(2 * Math.Max(0, pairs + Sigmas * pairsError)) ? 1 : 0;
    }
}
