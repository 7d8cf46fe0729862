namespace HardcoreSpins.Analysis;

/// <summary>
/// Chooses the best estimate of a system's transition: the first that the data support, from the sharpest down.
/// </summary>
internal static class TransitionVerdict
{
    private const string MayNotPercolate =
        "needs an angle that is surely critical, since a diluted lattice may not percolate: add a small angle, at two sizes";

    public static Transition Of(SpinSystem system, ModelResult[] models, Fit[] fits, FitSettings settings)
    {
        var unknown = new Transition(system, TransitionKind.Unknown);
        if (system is { IsOneDimensional: true, IsFrustrated: false })
            return new Transition(system, TransitionKind.None) { Method = "theory", Basis = system.WhyNoFit! };
        if (system.WhyNoFit is { } reason)
            return unknown with { Basis = reason };
        if (models.All(result => result.Model.IsClock))
            return unknown with { Basis = "needs continuous spins: clock models have no continuous angle" };

        ModelResult[] angles =
            [.. models.Where(result => !result.Model.IsClock && result.Points.Any(point => point.IsSampled))];
        var named = fits.ToDictionary(fit => fit.Name);
        var (best, needs) = system switch
        {
            { HasOrderingTransition: true } => (ByScaling(system, named), named[SweepFits.DeltaCScaling].Note),
            { HasVortexTransition: true } => (ByStiffness(system, named) ?? ByEta(system, named), VortexNeeds(named)),
            _ => (null, "needs xi_over_L to fall clearly with L at the smallest of two or more angles"),
        };

        // Just below the percolation threshold there is no transition, but small lattices still show the crossings of one.
        if (system is { HasVortexTransition: true, Geometry.IsDiluted: true } && !angles.Any(PhaseVerdict.IsSurelyCritical))
            return unknown with { Basis = MayNotPercolate };
        return best ?? ByPhases(system, angles, needs, settings) ?? unknown with { Basis = needs };
    }

    /// <summary>From the fits that a search makes, whatever others there are.</summary>
    public static Transition? OfSearch(SpinSystem system, Fit[] fits) => fits[0].Name switch
    {
        SweepFits.DeltaCHelicity => ByHelicity(system, fits[0]),
        SweepFits.DeltaCEta => ByEta(system, fits.ToDictionary(fit => fit.Name)),
        _ => ByScaling(system, fits.ToDictionary(fit => fit.Name)),
    };

    // The crossing of η asks least, and needs no universal value of the torus.
    private static string VortexNeeds(Dictionary<string, Fit> fits) =>
        fits.GetValueOrDefault(SweepFits.DeltaCEta, fits[SweepFits.DeltaCFlow]).Note;

    private static Transition? ByEta(SpinSystem system, Dictionary<string, Fit> fits) =>
        fits.TryGetValue(SweepFits.DeltaCEta, out var fit)
            ? From(system, TransitionKind.KosterlitzThouless, fit, "crossing of eta")
            : null;

    private static Transition? ByHelicity(SpinSystem system, Fit fit) =>
        From(system, TransitionKind.KosterlitzThouless, fit, "helicity modulus");

    private static Transition? ByScaling(SpinSystem system, Dictionary<string, Fit> fits)
    {
        var nu = fits[SweepFits.Nu];
        var eta = fits[SweepFits.Eta];
        return From(system, TransitionKind.Continuous, fits[SweepFits.DeltaCScaling], "finite-size scaling") is { } found
            ? found with { Nu = nu.WithTotalError, Eta = eta.WithTotalError, Flags = found.Flags | eta.Flags }
            : null;
    }

    private static Transition? ByStiffness(SpinSystem system, Dictionary<string, Fit> fits)
    {
        const TransitionKind Kind = TransitionKind.KosterlitzThouless;
        Transition?[] flows =
        [
            fits.GetValueOrDefault(SweepFits.DeltaCHelicity) is { } beta ? ByHelicity(system, beta) : null,
            From(system, Kind, fits[SweepFits.DeltaCFlow], "Kosterlitz-Thouless flow"),
        ];
        var sharpest = flows.OfType<Transition>().MinBy(EffectiveError);
        if (sharpest is not null)
            return sharpest;

        // Without vortices nothing happens where ξ/L passes its universal value.
        var crossing = fits[SweepFits.DeltaCXi];
        var room = crossing.Estimate?.Value - system.VortexThreshold;
        if (room is not > 0)
            return null;

        // The root mean square of a shift that lies anywhere between 0 and its bound.
        var systematic = Math.Min(room.Value, crossing.MostBias) / Math.Sqrt(3);
        return From(system, Kind, crossing with { SystematicError = systematic }, "crossing of xi_over_L");
    }

    // A poor fit counts with the errors that its χ² suggests.
    private static double? EffectiveError(Transition found)
    {
        var factor = found.Bias == "" ? 1 : Math.Sqrt(Math.Max(1, found.Chi2PerDof ?? 1));
        return found.DeltaOverPi?.Widened(found.SystematicError).Error * factor;
    }

    private static Transition? From(SpinSystem system, TransitionKind kind, Fit fit, string method) => fit.Estimate is null
        ? null
        : new Transition(system, kind)
        {
            DeltaOverPi = fit.Estimate,
            SystematicError = fit.SystematicError,
            Chi2PerDof = fit.Chi2PerDof,
            Method = method,
            Basis = fit.Note,
            Bias = fit.Bias,
            Flags = fit.Flags,
        };

    // The transition lies above every angle that is surely not paramagnetic, and below every one that is.
    private static Transition? ByPhases(SpinSystem system, ModelResult[] models, string needs, FitSettings settings)
    {
        double[] angles = [.. models.Select(Angle).Distinct()];
        if (angles.Length < 2)
            return null;
        var above = models.Where(result => result.Phase == Phase.Paramagnetic).MinBy(Angle);
        var below = models.Where(result => result.Phase == Phase.Ordered || result.IsPhaseSure).MaxBy(Angle);
        var low = below?.Model.DeltaOverPi;
        var high = above?.Model.DeltaOverPi;
        if (low >= high)
            return null;

        var verdict = new Transition(system, TransitionKind.None)
        {
            Method = "phases of the angles",
            Flags = new[] { below, above }.OfType<ModelResult>().SelectMany(result => ModelFits.Sizes(result.Points, 0, settings))
                .Where(point => point.IsSampled).FlagsFor(Observables.XiOverL, Observables.Binder),
        };
        var hasOnePhase = high == angles.Min() || low == angles.Max();
        if (hasOnePhase)
            return verdict with { Basis = $"{(above ?? below)!.PhaseName} at every {Sentences.Angles(angles)}" };

        if (system.HasVortexTransition && models.Any(result => result.Phase == Phase.Critical))
            low = Math.Max(low ?? 0, system.VortexThreshold);
        if (low is not { } from || high is not { } to)
            return null;
        return verdict with
        {
            Kind = system.HasVortexTransition ? TransitionKind.KosterlitzThouless : TransitionKind.Unknown,
            DeltaOverPi = new Estimate((from + to) / 2, (to - from) / 2),
            Bias = $"only a bracket: it may lie anywhere {Sentences.Angles(from, to)}",
            Basis = $"a fit {(needs.StartsWith("needs", StringComparison.Ordinal) ? "" : "fails: ")}{needs}",
        };

        static double Angle(ModelResult result) => result.Model.DeltaOverPi;
    }
}
