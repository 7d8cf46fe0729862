namespace HardcoreSpins.Analysis;

/// <summary>Finite-size scaling of one model. Only square tori count, since the amplitudes depend on the shape.</summary>
internal static class ModelFits
{
    public static ModelResult Of(Model model, PointResult[] points, FitSettings settings)
    {
        var phase = PhaseVerdict.Of(model, Sizes(points, 0, settings));
        List<Fit> fits = [Scaling(Exponents.Eta, Observables.Chi), Scaling(Exponents.EtaPrime, Observables.ClusterSize)];
        if (points.Any(point => point[Observables.ChiBond] is not null))
            fits.Add(Scaling(Exponents.BondExponent, Observables.ChiBond));
        fits.AddRange([.. ClusterFits.Of(points, settings), .. HeightFits.Of(model, points, settings)]);
        return new ModelResult(model, points) { Phase = phase, Fits = fits.ToDictionary(fit => fit.Name) };

        // The observable grows as L^(2 − exponent).
        Fit Scaling(string exponent, string observable)
        {
            if (phase == Phase.Ordered)
                return Fit.LeftOut(exponent, "an ordered model has no critical exponents");
            return PowerLaw.Of(Data(Sizes(points, settings.MinSize, settings), observable)) is { } law
                ? law.Giving(exponent, law.Power.Scaled(-1, offset: 2))
                : Fit.LeftOut(exponent, $"needs two square sizes from {settings.MinSize} up (fit.min-size) with error bars");
        }
    }

    /// <summary>The square tori from a smallest size up to the settings' largest.</summary>
    public static PointResult[] Sizes(IEnumerable<PointResult> points, int minSize, FitSettings settings) =>
    [
        .. points.Where(result =>
            result.Point.Size is { IsSquare: true, Length: var side } && side >= minSize && side <= settings.MaxSize),
    ];

    /// <summary>An observable against L, wherever it has an error bar.</summary>
    public static IEnumerable<Datum> Data(IEnumerable<PointResult> points, string observable) =>
        points.Select(result => Datum.Of(result.Point.Size.Length, result[observable])).OfType<Datum>();
}
