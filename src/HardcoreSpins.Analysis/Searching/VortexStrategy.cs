using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>A Kosterlitz-Thouless transition, by the helicity modulus at five angles that all sizes share.</summary>
internal class VortexStrategy(SearchGoal goal) : SearchStrategy(goal, preferredSize: 16, smallestSize: 8)
{
    // The bounds on single points are tried in every round and at every size, so they ask for more than a fit's three errors.
    private const double Sigmas = 4;

    // A shorter or smaller point says nothing of its phase by itself.
    private const int FewestBins = 16;
    private const int SmallestSize = 8;

    // The lattice alone moves πβ − 2 at the longest wave by less than this over L².
    private const double LatticeShift = 4;

    // Far below the 0.66 of any critical phase.
    private const double ParamagnetBinder = 0.6;

    // At a wave of this many cells, the transverse spectrum is about the w of the critical margin.
    private const int Wavelength = 16;

    // The covariance of two dozen bands needs this many blocks.
    public override Effort FirstEffort => Goal.Enough(bins: 128, steps: 3200);

    public override string SizesNeeded => "two sizes of at least twice the smallest";

    public override string Method => "the helicity modulus, with measure = [gradients]";

    public override bool IsEnough(IReadOnlyList<int> sizes) => sizes.Count(size => size >= 2 * sizes[0]) >= 2;

    public override ZeroCrossing Locate(PointResult[] bracket) => ZeroCrossing.Of(bracket, DistanceFromCritical);

    /// <summary>The critical margin x − √w, with x = πβ − 2, from the spectra without a fit.</summary>
    protected virtual double DistanceFromCritical(PointResult point)
    {
        var longitudinal = point.Curves[CurveNames.Longitudinal].Average(wave => wave.Y.Value);
        var waveNumber = Math.Max(1, point.Point.Size.Length / Wavelength);
        var transverse = point.Curves[CurveNames.Transverse].Take(waveNumber).Last().Y.Value;
        return longitudinal > 0
            ? Math.PI * GradientObservables.Helicity(longitudinal, transverse, cross: 0) - 2 - Math.Sqrt(Math.Abs(transverse))
            : 1;
    }

    public override Point[] FirstPoints(double guess, int size)
    {
        // Vortices are too rare to fit next to their onset, so the stiffness there decides.
        var isNextToOnset = Onset >= Goal.From && guess < Onset + 2 * AngleGrid.FitStep;
        return PointsAt(isNextToOnset ? [Onset] : Window(guess), size);
    }

    public override Point[] NextPoints(SearchFit fit, IReadOnlyList<int> sizes)
    {
        double[] angles = [.. fit.Margins.Keys.Select(model => model.DeltaOverPi).Order()];
        var hasRoomAboveOnset = Goal.To - Onset >= SearchGoal.NarrowestRange / 2;
        if (hasRoomAboveOnset && BetterGuess(fit, angles) is { } guess)
            return [.. sizes.SelectMany(size => PointsAt(Window(guess), size))];
        return [.. sizes.SelectMany(size => angles.Select(angle => Goal.ExactlyAt(angle, size)))];
    }

    public override bool IsTooShort(SearchFit fit, Point point)
    {
        var margin = fit.Margins[point.Model];
        if (margin.Shares.All(share => share.Point != point))
            return true;
        int[] sizes = [.. fit.Points.Select(one => one.Point.Size.Length).Distinct()];
        var refitsLackingSizes = IsEnough(sizes) ? 0 : 1;
        return margin.Variations.Count(refit => refit.Estimate is null) > refitsLackingSizes;
    }

    public override string? WhyNoTransition(PointResult[] all, SearchFit? fit)
    {
        if (WhyNoVortexFits() is { } reason)
            return reason;
        if (SideOfModel(ResultsAt(Goal.To, all), fit) > 0)
            return Invariant($"the vortices are still bound at {Goal.To}pi: raise 'to'");
        if (Goal.From > Onset && SideOfModel(ResultsAt(Goal.From, all), fit) < 0)
            return Invariant($"the spins are already paramagnetic at {Goal.From}pi: lower 'from'");
        return null;
    }

    protected override SearchFit FitWithin(PointResult[] points, FitSettings settings)
    {
        ModelResult[] models =
        [
            .. points.GroupBy(point => point.Point.Model).Select(own => new ModelResult(own.Key, [.. own])
            {
                Fits = HelicityFits.Of(own.Key, [.. own], settings).ToDictionary(fit => fit.Name),
            }),
        ];
        var angle = HelicityTransition.Of(Goal.System, models, settings).FirstOrDefault(Unmeasured(SweepFits.DeltaCHelicity));
        return new SearchFit(points, [angle])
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
        var step = AngleGrid.StepThatFits(AngleGrid.FitStep, from, Goal.To);
        return AngleGrid.Window(guess + step, step, from, Goal.To);
    }

    /// <summary>A guess of Δc that the angles should move to, or null if they are close enough.</summary>
    private static double? BetterGuess(SearchFit fit, double[] angles)
    {
        if (angles is [var onset])
            return SideAt(onset) > 0 ? onset : null;

        var step = angles[2] - angles[1];
        if (fit.Angle.Estimate is (var value, { } error) && error < step)
        {
            var isTooLow = value + error < angles[0] + step / 4;
            var isTooHigh = value - error > angles[2];
            return isTooLow || isTooHigh ? value : null;
        }

        // Without a sharp estimate, the phases of the single angles say which way to go.
        var lastCritical = angles.LastOrDefault(angle => SideAt(angle) > 0, 0);
        var firstParamagnetic = angles.FirstOrDefault(angle => SideAt(angle) < 0, 1);
        if (firstParamagnetic < lastCritical)
            return null;
        if (firstParamagnetic == angles[0])
            return firstParamagnetic - step;
        return lastCritical >= angles[2] ? lastCritical + step : null;

        int SideAt(double angle) => SideOfModel(Array.FindAll(fit.Points, point => point.Point.Model.DeltaOverPi == angle), fit);
    }

    /// <summary>1 where the model of these points is clearly critical, −1 where it clearly is not, and else 0.</summary>
    private static int SideOfModel(PointResult[] sizes, SearchFit? fit)
    {
        var margin = sizes.Length > 0 ? fit?.Margins.GetValueOrDefault(sizes[0].Point.Model) : null;
        var byFit = margin is { Bias: "" } ? HelicityFits.Side(margin) : 0;
        return byFit != 0 ? byFit : Math.Sign(sizes.Sum(SideOfPoint));
    }

    // These bounds need no fit, so they also hold where vortices are too rare or too dense for one.
    private static int SideOfPoint(PointResult point)
    {
        var size = point.Point.Size.Length;
        if (point.Bins < FewestBins || size < SmallestSize)
            return 0;
        if (point.Binder is (var binder, { } binderError) && binder + Sigmas * binderError < ParamagnetBinder)
            return -1;
        if (point[Observables.Helicity] is not (var helicity, { } helicityError))
            return 0;
        if (point.Curves[CurveNames.Transverse] is not [(_, (var transverse, { } transverseError)), ..])
            return 0;

        // Vortices only lower x, by about 1.3 S_T in all. What they take for each factor e in scale, which is w, is less.
        var x = Math.PI * helicity - 2;
        var uncertainty = Sigmas * Math.PI * helicityError + LatticeShift / (size * size);
        if (x + uncertainty < 0)
            return -1;
        var largestW = 2 * Math.Max(0, transverse + Sigmas * transverseError);
        return x - uncertainty > Math.Sqrt(largestW) ? 1 : 0;
    }
}
