using static System.FormattableString;
using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Δc as the angle at which the models' margins pass through 0. Each angle has its own x and w, so nothing is assumed of how they
/// depend on Δ, except that the margin is smooth.
/// </summary>
internal static class HelicityTransition
{
    private const string Name = SweepFits.DeltaCHelicity;

    // The default window, as the largest margin of either sign.
    private const double Reach = 0.2;

    // Angles are fitted in hundredths from the one nearest to the transition.
    private const double Unit = 0.01;

    private const int NewtonSteps = 20;
    private const double NewtonTolerance = 1e-9;

    /// <summary>Nothing for a system whose gradients were not measured.</summary>
    public static Fit[] Of(SpinSystem system, IReadOnlyList<ModelResult> models, FitSettings settings)
    {
        Margin[] all =
        [
            .. models.Where(result => result.Model.IsXY && result.Fits.ContainsKey(Exponents.CriticalMargin))
                .Select(result => new Margin(result.Model, result.Fits[Exponents.CriticalMargin])),
        ];
        if (all.Length == 0)
            return [];
        return [AtOnset(system, all) ?? Interpolated(system, Array.FindAll(all, margin => IsInWindow(margin, settings)))];
    }

    /// <summary>At each end, the user's bound on the angle counts if there is one, and else that on the margin.</summary>
    private static bool IsInWindow(Margin margin, FitSettings settings)
    {
        if (margin.Fit.Estimate?.Value is not { } value)
            return false;
        const double Rounding = FitSettings.AngleRounding;
        var passesLowEnd = settings.GivenFlowMinDelta is { } min ? margin.Angle >= min - Rounding : value <= Reach;
        var passesHighEnd = settings.GivenFlowMaxDelta is { } max ? margin.Angle <= max + Rounding : value >= -Reach;
        return passesLowEnd && passesHighEnd;
    }

    // A model that is too soft before vortices fit loses its order to the first of them.
    private static Fit? AtOnset(SpinSystem system, Margin[] margins)
    {
        var soft = margins.Where(margin =>
            margin is { Model.ForbidsDefects: true, Fit.Bias: "" } && HelicityFits.Side(margin.Fit) < 0);
        if (soft.MaxBy(margin => margin.Angle) is not var (model, fit))
            return null;
        return new Fit(Name, new Estimate(system.VortexThreshold, 0))
        {
            SystematicError = 0,
            Chi2PerDof = fit.Chi2PerDof,
            Count = fit.Helicity!.Sizes.Count(),
            Flags = fit.Flags,
            Note = Invariant($"the angle at which vortices first fit, since pi beta - 2 is already {fit.WithTotalError} ")
                + Invariant($"at {model.DeltaOverPi:0.######}pi; {Sentences.Sizes(fit.Helicity.Sizes)}"),
        };
    }

    private static Fit Interpolated(SpinSystem system, Margin[] margins)
    {
        var angles = CountAngles(margins);
        if (angles < 2)
            return Fit.LeftOut(Name, "needs the critical_margin of two XY angles near the transition");
        var degree = angles >= 6 ? 3 : Math.Min(2, angles - 1);
        var central = Zero(Name, margins, degree);
        if (central.Estimate is not { } zero)
            return central;

        var forms = HelicityForm.Variations.GroupBy(
            one => one.Kind, one => Zero(one.Name, Array.ConvertAll(margins, margin => margin.Varied(one.Name)), degree));
        var nearest = margins.GroupBy(margin => margin.Angle).OrderBy(angle => Math.Abs(angle.Key - zero.Value))
            .Take(Math.Min(3, angles - 1)).SelectMany(angle => angle).ToArray();
        Fit[] curves =
        [
            Zero($"only the {CountAngles(nearest)} nearest angles", nearest, Math.Max(1, CountAngles(nearest) - 1)),
            Zero($"margin of degree {degree + 1} in delta", margins, degree + 1),
        ];
        var found = central.WithVariations([.. forms, curves]);
        return found with
        {
            // Whatever the curve says, there is no transition without vortices.
            Estimate = zero with { Value = Math.Max(zero.Value, system.VortexThreshold) },
            Flags = margins.Select(margin => margin.Fit.Flags).Together(),
            Bias = Sentences.Joined(found.Bias, Sentences.Lacking(found.Variations)),
            Note = Sentences.Joined(
                Sentences.Angles(margins.Select(margin => margin.Angle)),
                Sentences.Sizes(margins.SelectMany(margin => margin.Fit.Helicity!.Sizes))),
        };
    }

    /// <summary>Where a polynomial through the margins falls through 0.</summary>
    private static Fit Zero(string name, Margin[] margins, int degree)
    {
        if (CountAngles(margins) <= degree || margins.Any(margin => margin.Fit.Estimate is null))
            return Fit.LeftOut(name, "there are too few angles or sizes");
        var origin = margins.MinBy(margin => Math.Abs(margin.Fit.Estimate!.Value.Value))!.Angle;
        Datum[] data = [.. margins.Select(margin => Datum.Of(margin.Angle, margin.Fit.Estimate)).OfType<Datum>()];
        var curve = Regression.Linear(data.Length, degree + 1,
            (i, k) => Pow((data[i].X - origin) / Unit, k) / data[i].Error, i => data[i].Y / data[i].Error);
        if (curve is null || data.Length < margins.Length)
            return Fit.LeftOut(name, "the margins do not fix a curve");

        // Newton's method, from the origin.
        var at = 0.0;
        for (var step = 0; step < NewtonSteps; step++)
            at -= Polynomial(at) / Slope(at);
        var zero = origin + Unit * at;
        var low = data.Min(datum => datum.X);
        var high = data.Max(datum => datum.X);
        var isNear = Math.Abs(zero - (low + high) / 2) <= high - low;
        var hasConverged = Math.Abs(Polynomial(at)) < NewtonTolerance;
        if (!(isNear && hasConverged && Slope(at) < 0))
            return Fit.LeftOut(name, $"critical_margin does not fall through 0 near the angles {Sentences.Angles(low, high)}");

        double[] gradient = [.. Powers(at).Select(power => Unit * power / Slope(at))];
        var ofCurve = new Quality(curve.Chi2, curve.Freedom);
        var quality = margins.Select(margin => margin.Fit.Helicity!.Quality)
            .Aggregate(ofCurve, (sum, one) => new(sum.Chi2 + one.Chi2, sum.Freedom + one.Freedom));
        var isPoor = quality.IsPoor || ofCurve.IsPoor;
        return new Fit(name, new Estimate(zero, curve.ErrorOf(gradient)))
        {
            Chi2PerDof = quality.Chi2PerDof,
            Count = margins.Sum(margin => margin.Fit.Helicity!.Sizes.Count()),
            IsPoor = isPoor,
            Bias = isPoor ? "a poor fit: the errors are too small" : "",
            Margins = new(data, angle => Polynomial((angle - origin) / Unit)),
            Shares = margins.Zip(curve.VarianceByRow(gradient)).SelectMany(one => one.First.SharesOf(one.Second)),
        };

        double[] Powers(double x) => [.. curve.Parameters.Select((_, k) => Pow(x, k))];

        double Polynomial(double x) => Dot(curve.Parameters, Powers(x));

        double Slope(double x) => curve.Parameters.Skip(1).Select((factor, k) => (k + 1) * factor * Pow(x, k)).Sum();
    }

    private static int CountAngles(Margin[] margins) => margins.DistinctBy(margin => margin.Angle).Count();

    private sealed record Margin(Model Model, Fit Fit)
    {
        public double Angle => Model.DeltaOverPi;

        public Margin Varied(string name) => this with { Fit = Fit.Variations.Single(fit => fit.Name == name) };

        /// <summary>Divides what this margin adds to a variance among its sizes.</summary>
        public IEnumerable<Share> SharesOf(double variance) => Fit.Shares.Select(
            share => share with { Variance = variance * share.Variance / Square(Fit.Estimate!.Value.Error!.Value) });
    }
}

/// <summary>The margins against Δ/π, and the curve through them.</summary>
internal sealed record MarginCurve(Datum[] Data, Func<double, double> At);
