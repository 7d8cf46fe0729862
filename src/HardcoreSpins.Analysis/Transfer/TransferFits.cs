using HardcoreSpins.Transfer;

namespace HardcoreSpins.Analysis;

/// <summary>
/// What a transfer matrix's widths give together. Periodic and shifted boundaries form separate series, so where both are
/// given, the shifted one has fits of its own whose names end in <see cref="OddSuffix"/>.
/// </summary>
public static class TransferFits
{
    /// <summary>The paper's first fit: ξ = W/(πη) + C.</summary>
    public const string EtaLinear = "eta_linear";

    /// <summary>The paper's second fit: η(W) = η + C/W².</summary>
    public const string EtaInverseSquare = "eta_inverse_square";

    /// <summary>η(W) extrapolated to higher orders in 1/W².</summary>
    public const string Eta = "eta";

    /// <summary>From s(W) = s + πc/(6W²) + …</summary>
    public const string CentralCharge = "central_charge";

    /// <summary>Per site.</summary>
    public const string Entropy = "entropy";

    public const string OddSuffix = "_odd";

    internal const int PapersSmallestWidth = 4;

    private static readonly string[] OfCriticalModels = [EtaLinear, EtaInverseSquare, Eta, CentralCharge];

    public static IReadOnlyList<Fit> Of(Model model, IEnumerable<Spectrum> spectra) => ByBoundary(
        spectra.DistinctBy(one => one.Width).OrderBy(one => one.Width),
        one => one.IsShifted,
        series => OfSeries(model, series));

    /// <summary>The paper's two fits to the members of a p′ family together. Their values are ηN².</summary>
    public static IReadOnlyList<Fit> OfFamily(IEnumerable<(Model Model, Spectrum Spectrum)> members) => ByBoundary(
        members.Where(one => one.Model.ForbidsDefects),
        one => one.Spectrum.IsShifted,
        series => PapersFits([.. series.Select(one => (one.Spectrum.Width, one.Spectrum.Xi / Math.Pow(one.Model.N!.Value, 2)))]));

    private static Fit[] ByBoundary<T>(IEnumerable<T> data, Func<T, bool> isShifted, Func<T[], IEnumerable<Fit>> fit)
    {
        var fits = new List<Fit>();
        foreach (var (index, series) in data.GroupBy(isShifted).OrderBy(series => series.Key).Index())
        {
            var suffix = index == 0 ? "" : OddSuffix;
            fits.AddRange(fit([.. series]).Select(one => one with { Name = one.Name + suffix }));
        }
        return [.. fits];
    }

    private static IEnumerable<Fit> OfSeries(Model model, Spectrum[] series)
    {
        int[] widths = [.. series.Select(one => one.Width)];
        var entropy = new WidthSeries(widths, [.. series.Select(one => one.Entropy)]);
        var perSite = Extrapolated(Entropy, entropy.Limit(), "two");
        if (WhyNotCritical(model, series) is { } reason)
            return [.. OfCriticalModels.Select(name => Fit.LeftOut(name, reason)), perSite];
        Fit[] exponents =
        [
            Extrapolated(Eta, new WidthSeries(widths, [.. series.Select(one => one.Eta)]).Limit(), "two"),
            Extrapolated(CentralCharge, entropy.Slope(), "three", 6 / Math.PI),
        ];
        return
        [
            .. PapersFits([.. series.Select(one => (one.Width, one.Xi))]),
            .. exponents.Select(fit => model.ForbidsDefects || fit.Estimate is null ? fit : WithVortices(fit)),
            perSite,
        ];
    }

    // Vortex pairs change the stiffness at widths far beyond reach, and an extrapolation in 1/W² knows nothing of that.
    private static Fit WithVortices(Fit fit)
    {
        const string Bias = "only effective at these widths: the model has vortices, and may be paramagnetic";
        return fit with { Bias = Bias, Note = Sentences.Joined(fit.Note, Bias) };
    }

    private static string? WhyNotCritical(Model model, Spectrum[] series)
    {
        if (model.PPrime == 1)
            return "an ordered model has no critical exponents";
        if (model.PPrime == model.N)
            return "free spins have no correlations";

        // Where vortices are allowed, η cannot stay above 1/4.
        if (!model.ForbidsDefects && series is [.., var before, var last] && last.Eta > Math.Max(Universal.Eta, before.Eta))
            return "η(W) is above 1/4 and rising, so the model is a paramagnet";
        return null;
    }

    private static Fit Extrapolated(string name, (Estimate Estimate, int Points)? found, string needed, double factor = 1) =>
        found is var (estimate, points)
            ? new Fit(name, estimate.Scaled(factor)) { Count = points, Note = $"order {points - 1} in 1/W²" }
            : Fit.LeftOut(name, $"needs {needed} widths with the same boundary");

    private static Fit[] PapersFits((int Width, double Xi)[] data)
    {
        data = [.. data.Where(at => at.Width >= PapersSmallestWidth)];
        var xiAgainstWidth = data.Select(at => new Datum(at.Width, Math.PI * at.Xi, 1));
        var etaAgainstInverseSquare = data.Select(at => new Datum(Math.Pow(at.Width, -2), at.Width / (Math.PI * at.Xi), 1));
        Estimate? inverseSlope = StraightLine(xiAgainstWidth, parameter: 1) is { Value: > 0 } slope
            ? slope.Scaled(1 / (slope.Value * slope.Value))
            : null;
        var intercept = StraightLine(etaAgainstInverseSquare, parameter: 0);
        return [Papers(EtaLinear, inverseSlope, "biased high"), Papers(EtaInverseSquare, intercept, "biased low")];

        Fit Papers(string name, Estimate? estimate, string bias) => estimate is null
            ? Fit.LeftOut(name, $"needs a finite ξ at two widths from {PapersSmallestWidth} up with the same boundary")
            : new Fit(name, estimate)
            {
                Count = data.Length,
                Bias = bias,
                Note = $"the paper's fit, {bias}; its error is only the scatter",
            };
    }

    // The data are exact, so the error comes from their scatter about the line, and two points have none.
    private static Estimate? StraightLine(IEnumerable<Datum> data, int parameter)
    {
        if (LinearFit.Polynomial([.. data], 1) is not { } line)
            return null;
        var error = line.Chi2PerDof is { } scatter ? line[parameter].Error * Math.Sqrt(scatter) : null;
        return line[parameter] with { Error = error };
    }
}
