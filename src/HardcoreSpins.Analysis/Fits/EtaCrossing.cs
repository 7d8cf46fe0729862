using static System.FormattableString;
using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// The angle at which η, as χ gives it between two sizes, rises through 1/4. That value is universal on a torus of any shape and
/// with any boundary, so this rough estimate of a Kosterlitz-Thouless transition serves where no other does.
/// </summary>
internal static class EtaCrossing
{
    private const string Name = SweepFits.DeltaCEta;

    // The stiffness is straight enough within this many π of the crossing, and up to this η.
    private const double Reach = 0.0251;
    private const double SoftestEta = 0.4;

    // Between two angles that lie further apart, nothing is interpolated.
    private const double WidestGap = 0.0501;

    // The line must fall by this many errors, and each η must exceed 0 by as many.
    private const double Sigmas = 3;

    // Sizes that are closer than this factor are paired only if no others serve.
    private const double PreferredRatio = 1.5;

    // An open boundary lowers the stiffness by about this over ln L, as on the square lattice from L = 16 to 64.
    private const double BoundaryShift = 0.5;
    private const string OpenBias = "rough: the finite size moves the crossing up, and open boundaries move it down";

    public static Fit Of(SpinSystem system, PointResult[] points, FitSettings settings)
    {
        var sizes = ModelFits.Sizes(points, settings.GivenMinSize ?? PhaseVerdict.SmallestSize, settings)
            .GroupBy(point => point.Point.Size.Length).OrderByDescending(size => size.Key).ToArray();
        var crossings =
            from large in sizes
            where large.Key >= settings.MinSize
            from small in sizes.Where(size => size.Key < large.Key).OrderBy(size => PreferredRatio * size.Key > large.Key)
            select Between(system, [.. small], [.. large]);
        return crossings.FirstOrDefault(fit => fit is not null) ?? Fit.LeftOut(Name,
            Invariant($"needs XY angles at most {WidestGap:0.##}pi apart on clearly opposite sides of eta = {Universal.Eta}, ")
            + Invariant($"at two sizes of which one is from {settings.MinSize} up (fit.min-size)"));
    }

    /// <summary>The least η that sizes from this one up can show at the transition.</summary>
    public static double LeastEta(int size) => 0.5 / (2 + MostStiffness(size));

    /// <summary>How far x = πβ − 2 may lie above 0 at the transition, where it decays about as 1/ln L.</summary>
    private static double MostStiffness(int size) => 1 / Log(size);

    /// <summary>x = πβ − 2, where β = 1/(2πη). Null unless η is clearly positive.</summary>
    private static Estimate? StiffnessOf(Estimate? growth) =>
        growth?.Scaled(-1, offset: 2) is (var eta, > 0 and var error) && eta > Sigmas * error
            ? new Estimate(0.5 / eta - 2, 0.5 * error / (eta * eta))
            : null;

    private static Fit? Between(SpinSystem system, PointResult[] small, PointResult[] large)
    {
        if (NearCrossing(Stiffnesses(small, large)) is not var (middle, used))
            return null;
        var line = Regression.Linear(
            used.Length, 2, (i, k) => Pow(used[i].Angle - middle, k) / used[i].Error, i => used[i].X / used[i].Error);
        if (line is null)
            return null;
        line = line with { RowCovariance = Covariance(used) };
        var slope = -line.Parameters[1];
        var offset = line.Parameters[0] / slope;
        if (!(slope > Sigmas * line[1].Error && Math.Abs(offset) <= Reach))
            return null;

        // Whatever η is, there is no transition before a vortex fits.
        var angle = Math.Max(middle + offset, system.VortexThreshold);
        var smallSize = small[0].Point.Size.Length;
        var mostBias = Math.Min(MostStiffness(smallSize) / slope, angle - system.VortexThreshold);
        var isOpen = system.Geometry.Open != Axes.None;
        double[] gradient = [1 / slope, offset / slope];
        var error = line.ErrorOf(gradient);
        PointResult[] sources = [.. used.SelectMany(datum => new[] { datum.Small, datum.Large })];
        return new Fit(Name, new Estimate(angle, error))
        {
            // The root mean square of a shift that lies anywhere between 0 and its bound, and the boundary's own.
            SystematicError = Hypot(mostBias / Math.Sqrt(3), isOpen ? BoundaryShift / (Log(smallSize) * slope) : 0),
            Chi2PerDof = Quality.Of(line, []).Chi2PerDof,
            Count = sources.Length,
            Note = Invariant($"L = {smallSize} and {large[0].Point.Size.Length}"),
            Bias = isOpen ? OpenBias : Crossing.Bias,
            Flags = sources.FlagsFor(Observables.Chi),
            Shares = [.. sources.Select(point => new Share(point.Point, error * error / sources.Length))],
        };
    }

    private static Stiffness[] Stiffnesses(PointResult[] small, PointResult[] large) =>
    [
        .. from ofLarge in large
           join ofSmall in small on ofLarge.Point.Model equals ofSmall.Point.Model
           let x = StiffnessOf(Growth.Between(ofSmall, ofLarge))
           where x is not null
           orderby ofLarge.Point.Model.DeltaOverPi
           select new Stiffness(ofSmall, ofLarge, x.Value.Value, x.Value.Error!.Value),
    ];

    /// <summary>The two data beside the change of sign and those near them, with the angle between the two.</summary>
    private static (double Middle, Stiffness[] Used)? NearCrossing(Stiffness[] data)
    {
        // Noise can change the sign several times. The number of values above 0 says where a falling curve would have.
        var above = data.Count(datum => datum.X > 0);
        if (above == 0 || above == data.Length || data[above].Angle - data[above - 1].Angle > WidestGap)
            return null;
        var middle = (data[above - 1].Angle + data[above].Angle) / 2;
        return (middle, [.. data.Where((datum, i) => i == above - 1 || i == above || IsNear(datum))]);

        bool IsNear(Stiffness datum) => Math.Abs(datum.Angle - middle) <= Reach && datum.X >= 0.5 / SoftestEta - 2;
    }

    /// <summary>With disorder, the samples of both sizes tie the angles together.</summary>
    private static double[][]? Covariance(Stiffness[] data)
    {
        var ofSmall = SampleNoise.Covariance([.. data.Select(datum => datum.NoiseFrom(datum.Small))]);
        var ofLarge = SampleNoise.Covariance([.. data.Select(datum => datum.NoiseFrom(datum.Large))]);
        if (ofSmall is null || ofLarge is null)
            return null;
        return [.. ofSmall.Select((row, i) => row.Zip(ofLarge[i], (first, second) => first + second).ToArray())];
    }

    /// <summary>x = πβ − 2 of one model, from two sizes.</summary>
    private sealed record Stiffness(PointResult Small, PointResult Large, double X, double Error)
    {
        public double Angle => Large.Point.Model.DeltaOverPi;

        /// <summary>The part of the noise that comes from one of the two sizes.</summary>
        public SampleNoise? NoiseFrom(PointResult point) => point.SampleNoises.GetValueOrDefault(Observables.Chi)
            ?.Times(RelativeError(point) / Hypot(RelativeError(Small), RelativeError(Large)));

        private static double RelativeError(PointResult point) => point.Chi!.Value.Error!.Value / point.Chi.Value.Value;
    }
}
