namespace HardcoreSpins.Analysis;

/// <summary>Finite-size scaling of one model. Only tori of equal sides count, since the amplitudes depend on the shape.</summary>
internal static class ModelFits
{
    public static ModelResult Of(Model model, PointResult[] points, FitSettings settings)
    {
        var all = Sizes(points, 0, settings);
        var smallest = settings.MinSizeOn(model.Geometry);
        var phase = PhaseVerdict.Of(model, all);
        List<Fit> fits = [Scaling(Exponents.Eta, Observables.Chi), Scaling(Exponents.EtaPrime, Observables.ClusterSize)];
        if (points.Any(point => point[Observables.ChiBond] is not null))
            fits.Add(Scaling(Exponents.BondExponent, Observables.ChiBond));
        fits.AddRange([.. ClusterFits.Of(points, settings), .. HeightFits.Of(model, points, settings)]);
        fits.AddRange([.. PercolationFits.Of(points, settings), .. HelicityFits.Of(model, points, settings)]);
        fits.AddRange(EntropyLimit.FitsOf(model, phase, points, settings));

        // The phase rests on the largest size. A size that the moves cannot sample explains why a phase may be missing.
        var flagsOfFits = fits.Select(fit => fit.Flags).Together();
        var flagsOfPhase = all.Where(point => point.Bins > 0).TakeLast(1).FlagsFor(Observables.XiOverL, Observables.Binder);
        var notErgodic = all.Select(point => point.Flags).Together() & Warnings.NotErgodic;
        var result = new ModelResult(model, points)
        {
            Phase = phase,
            Fits = fits.ToDictionary(fit => fit.Name),
            Flags = flagsOfFits | flagsOfPhase | notErgodic,
        };

        // The flow of the helicity modulus says what happens beyond the largest size, so it overrules the sizes themselves.
        var phaseByFlow = HelicityFits.PhaseOf(model, result.Fits);
        return phaseByFlow == Phase.Unknown
            ? result with { IsPhaseSure = PhaseVerdict.IsSurelyCritical(result) }
            : result with { Phase = phaseByFlow, IsPhaseSure = phaseByFlow == Phase.Critical };

        // The observable grows as L^(2 − exponent).
        Fit Scaling(string exponent, string observable)
        {
            if (phase == Phase.Ordered)
                return Fit.LeftOut(exponent, "an ordered model has no critical exponents");
            if (model.Geometry.IsGraph)
                return Fit.LeftOut(exponent, "a graph has no length to scale with");
            if (model.Geometry.Dimensions == 1)
                return Fit.LeftOut(exponent, "spins in one dimension have no critical exponents");
            var sizes = Sizes(all, smallest, settings);
            var shape = model.Geometry.Dimensions == 2 ? "square" : "cubic";
            var fit = PowerLaw.Of(Data(sizes, observable)) is { } law
                ? law.Giving(exponent, law.Power.Scaled(-1, offset: 2))
                : Fit.LeftOut(exponent, $"needs two {shape} sizes from {smallest} up (fit.min-size) with error bars");
            return fit with { Flags = sizes.FlagsFor(observable) };
        }
    }

    /// <summary>The tori of equal sides from a smallest size up to the settings' largest.</summary>
    public static PointResult[] Sizes(IEnumerable<PointResult> points, int minSize, FitSettings settings) =>
    [
        .. points.Where(result =>
            result.Point.Size is { IsSquare: true, Length: var side } && side >= minSize && !settings.IsTooLarge(side)),
    ];

    /// <summary>An observable against L, wherever it has an error bar.</summary>
    public static IEnumerable<Datum> Data(IEnumerable<PointResult> points, string observable) =>
        points.Select(result => Datum.Of(result.Point.Size.Length, result[observable])).OfType<Datum>();
}
