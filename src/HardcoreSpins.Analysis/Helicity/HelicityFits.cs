namespace HardcoreSpins.Analysis;

/// <summary>What the flow of one model's helicity modulus says: on which side of the transition it lies, and its η.</summary>
internal static class HelicityFits
{
    private const double Sigmas = 3;

    public static IEnumerable<Fit> Of(Model model, PointResult[] points, FitSettings settings)
    {
        if (!points.Any(point => point.Curves.ContainsKey(CurveNames.Longitudinal)))
            return [];
        var sizes = Array.FindAll(ModelFits.Sizes(points, settings.MinSize, settings), point => point.Gradients is not null);
        if (sizes.Length < 2)
        {
            return LeftOut($"needs two square sizes from {settings.MinSize} up (fit.min-size) with 64 bins"
                + (model.ForbidsDefects ? "" : " and enough vortices"));
        }
        if (HelicitySolution.Of(model, sizes, new()) is not { } central)
            return LeftOut("the helicity modulus shows no flow near that of a transition");

        var others = HelicityForm.Variations
            .Select(one => (one.Kind, one.Name, Solution: HelicitySolution.Of(model, sizes, one.Form))).ToArray();
        var margin = WithRefits(Exponents.CriticalMargin, MarginOf);
        var eta = model.ForbidsDefects || Side(margin) > 0
            ? WithRefits(Exponents.EtaHelicity, (name, solution) => Of(name, solution, solution?.Eta))
            : Fit.LeftOut(Exponents.EtaHelicity, "the flow does not clearly end without vortices");
        return [margin, eta];

        Fit WithRefits(string name, Func<string, HelicitySolution?, Fit> quantity)
        {
            var refitsByKind = others.GroupBy(other => other.Kind, other => quantity(other.Name, other.Solution));
            return quantity(name, central).WithVariations(refitsByKind) with
            {
                Flags = sizes.FlagsFor(Observables.Helicity),
                Bias = central.Quality.IsPoor ? "the flow fits the helicity modulus poorly" : "",
            };
        }
    }

    /// <summary>The phase that the flow leads to, where the model has vortices and the fit is sound.</summary>
    public static Phase PhaseOf(Model model, IReadOnlyDictionary<string, Fit> fits)
    {
        if (model.ForbidsDefects || fits.GetValueOrDefault(Exponents.CriticalMargin) is not { Bias: "" } margin)
            return Phase.Unknown;

        // Clock spins lock into order unless ηN² stays above 4. Those that do have no transition at η = 1/4.
        var eta = fits[Exponents.EtaHelicity].Estimate?.Value ?? Universal.Eta;
        if (model.N is { } n && eta * n * n <= 4)
            return Phase.Unknown;
        return Side(margin) switch
        {
            > 0 => Phase.Critical,
            < 0 => Phase.Paramagnetic,
            _ => Phase.Unknown,
        };
    }

    /// <summary>1 where a fit is clearly positive, −1 where it is clearly negative, and else 0.</summary>
    public static int Side(Fit fit) =>
        fit.WithTotalError is (var value, { } error) && Math.Abs(value) > Sigmas * error ? Math.Sign(value) : 0;

    private static Fit MarginOf(string name, HelicitySolution? solution) =>
        Of(name, solution, solution?.Margin) with { Shares = solution?.MarginShares ?? [] };

    private static Fit Of(string name, HelicitySolution? solution, Estimate? quantity) =>
        solution is not null && quantity is { } estimate && double.IsFinite(estimate.Value + estimate.Error ?? 0)
            ? new(name, estimate) { Chi2PerDof = solution.Quality.Chi2PerDof, Count = solution.Bands, Helicity = solution }
            : Fit.LeftOut(name, "the data do not resolve the flow");

    private static Fit[] LeftOut(string reason) =>
        [Fit.LeftOut(Exponents.CriticalMargin, reason), Fit.LeftOut(Exponents.EtaHelicity, reason)];
}
