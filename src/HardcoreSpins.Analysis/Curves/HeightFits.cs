namespace HardcoreSpins.Analysis;

/// <summary>A model's stiffness, and whether its heights are rough or smooth.</summary>
internal static class HeightFits
{
    // The potential that locks the heights to the ideal states is irrelevant when its exponent exceeds twice the dimension.
    private const double Roughening = 4;
    private const double Sigmas = 3;

    public static IEnumerable<Fit> Of(Model model, PointResult[] points, FitSettings settings)
    {
        if (!points.Any(point => point[Observables.EtaHeight] is not null))
            return [];
        if (model.PPrime == 1)
            return LeftOut("frozen heights have no finite stiffness");
        var sizes = ModelFits.Sizes(points, settings.MinSize, settings);
        var mean = LinearFit.Polynomial([.. ModelFits.Data(sizes, Observables.EtaHeight)], 0);
        if (mean is null || mean[0].Value <= 0)
            return LeftOut($"needs a square size from {settings.MinSize} up (fit.min-size) with an error bar");

        var eta = mean[0];
        var turn = HeightField.Turn(model);
        var stiffness = Math.Tau / (turn * turn * eta.Value);
        List<Fit> fits = [new(Observables.Stiffness, eta.Scaled(stiffness / eta.Value)), new(Observables.EtaHeight, eta)];
        // On the square lattice ideal states lie one height apart, and half of one at even p′.
        if (model.IsClock && model.Geometry == Geometry.Square)
            fits.Add(new Fit(Exponents.EtaLock, eta.Scaled(turn * turn * (model.PPrime % 2 == 0 ? 4 : 1))));
        var flags = sizes.FlagsFor(Observables.EtaHeight);
        return fits.Select(fit => fit with { Chi2PerDof = mean.Chi2PerDof, Count = mean.Freedom + 1, Flags = flags });
    }

    /// <summary><c>rough</c> or <c>smooth</c>; empty where heights were not measured, or cannot tell.</summary>
    public static string Surface(ModelResult result)
    {
        if (!result.Fits.ContainsKey(Observables.EtaHeight))
            return "";
        if (result.Model.PPrime == 1)
            return "smooth";

        // Nothing locks continuous heights.
        if (!result.Model.IsClock)
            return "rough";
        if (result[Exponents.EtaLock] is (var eta, { } error) && Math.Abs(eta - Roughening) > Sigmas * error)
            return eta > Roughening ? "rough" : "smooth";
        return "";
    }

    private static Fit[] LeftOut(string reason) =>
        [Fit.LeftOut(Observables.Stiffness, reason), Fit.LeftOut(Observables.EtaHeight, reason)];
}
