namespace HardcoreSpins.Analysis;

/// <summary>The entropy of the infinite lattice, as the constant of a fit to one model's sizes.</summary>
/// <param name="Points">The sizes that the fit uses.</param>
/// <param name="Corrections">The terms besides the constant.</param>
internal sealed record EntropyLimit(PointResult[] Points, SizeCorrection[] Corrections, LinearFit Solution)
{
    private const string Refuted =
        "the sizes do not follow the fitted form, so the error reaches the largest one: add larger sizes";

    private bool IsPoor => new Quality(Solution.Chi2, Solution.Freedom).IsPoor;

    /// <summary>The model's fit, or nothing if its entropy is not measured.</summary>
    public static IEnumerable<Fit> FitsOf(Model model, Phase phase, PointResult[] points, FitSettings settings)
    {
        if (points.Any(point => point[Observables.Entropy] is not null))
            yield return FitOf(model, phase, points, settings);
    }

    /// <summary>The fitted entropy at a size, which need not be a whole number.</summary>
    public double At(double side)
    {
        var largest = Points[^1].Point;
        var sites = largest.Sites * Math.Pow(side / largest.Size.Length, largest.Size.Dimensions);
        return Solution.Parameters[0] + Corrections.Select((term, k) => Solution.Parameters[k + 1] * term.At(side, sites)).Sum();
    }

    private static Fit FitOf(Model model, Phase phase, PointResult[] points, FitSettings settings)
    {
        if (model.Geometry.FixedSize is not null)
            return Fit.LeftOut(Exponents.Entropy, "a listed graph has only one size");
        var allowed = ModelFits.Sizes(points, settings.GivenMinSize ?? 0, settings);
        var sizes = Array.FindAll(allowed, point => point[Observables.Entropy]?.Error > 0);
        var (corrections, needed) = SizeCorrection.For(model);
        var terms = Math.Min(needed, sizes.Length - 1);
        if (terms < 1 || Solve(sizes, corrections[..terms]) is not { } limit)
            return Fit.LeftOut(Exponents.Entropy, "needs two sizes of equal sides with error bars");

        while (limit.IsPoor && limit.WithoutSmallest() is { } better)
            limit = better;

        // Where the sizes allow no further term, one fewer shows how much the last one matters.
        var otherForm = Solve(limit.Points, corrections[..(terms + 1)]) ?? (terms > 1 ? limit.WithoutLastTerm() : null);
        List<Fit> refits =
            [.. new[] { otherForm, limit.WithoutSmallest() }.OfType<EntropyLimit>().Select(refit => refit.AsFit())];

        // The corrections of a paramagnet on a torus vanish faster than any power, so all of the extrapolation may be wrong. So
        // it may be where the form failed on every set of sizes that could test it.
        var isRefuted = limit.Points.Length < sizes.Length && limit.Solution.Freedom < 1;
        if (isRefuted || (phase == Phase.Paramagnetic && model.Geometry.Open == Axes.None))
            refits.Add(new(Exponents.Entropy, sizes[^1][Observables.Entropy]) { Note = "the largest size alone" });
        var untested = otherForm is null ? "two sizes cannot show whether the fitted form holds" : "";
        return limit.AsFit().WithVariations([refits]) with
        {
            Bias = isRefuted ? Refuted : untested,
            Flags = FlagsOf(model, limit.Points),
            EntropyLimit = limit,
        };
    }

    // The helpers of clock spins may break the constraint, so they reach what the chain's own moves cannot.
    private static Warnings FlagsOf(Model model, PointResult[] points) =>
        points.FlagsFor(Observables.Entropy) & ~(model.IsClock ? Warnings.NotErgodic : Warnings.None);

    private static EntropyLimit? Solve(PointResult[] points, SizeCorrection[] corrections)
    {
        Datum[] data = [.. ModelFits.Data(points, Observables.Entropy)];
        var solution = LinearFit.Of(
            data.Length,
            1 + corrections.Length,
            (i, k) => (k == 0 ? 1 : corrections[k - 1].At(data[i].X, points[i].Point.Sites)) / data[i].Error,
            i => data[i].Y / data[i].Error);
        return solution is null ? null : new(points, corrections, solution);
    }

    private EntropyLimit? WithoutSmallest() => Solve(Points[1..], Corrections);

    // A simpler form can only hold at the largest sizes.
    private EntropyLimit? WithoutLastTerm() => Solve(Points[^Corrections.Length..], Corrections[..^1]);

    private Fit AsFit()
    {
        var form = string.Concat(Corrections.Select(correction => $" + {correction.Name}"));
        var range = FormattableString.Invariant($"{Points[0].Point.Size.Length} to {Points[^1].Point.Size.Length}");
        return new(Exponents.Entropy, Solution[0])
        {
            Chi2PerDof = Solution.Chi2PerDof,
            Count = Points.Length,
            Note = $"s{form}, L = {range}",
        };
    }
}
