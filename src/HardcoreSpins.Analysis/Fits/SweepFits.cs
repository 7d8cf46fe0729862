namespace HardcoreSpins.Analysis;

/// <summary>The fits across the models of one system, and their names: the rows of fits.csv. Angles are in units of π.</summary>
public static class SweepFits
{
    public const string EtaPrefactor = "eta_prefactor";
    public const string EtaPower = "eta_power";
    public const string DeltaC = "delta_c_over_pi";
    public const string DeltaCXi = "delta_c_xi_over_pi";
    public const string DeltaCBinder = "delta_c_binder_over_pi";
    public const string DeltaCFlow = "delta_c_flow_over_pi";
    public const string FamilyPrefactor = "family_prefactor";
    public const string FamilyPower = "family_power";

    /// <summary>Only a system whose gradients are measured has this row.</summary>
    public const string DeltaCHelicity = "delta_c_helicity_over_pi";

    /// <summary>Of XY spins in the plane, except on the whole square, triangular, honeycomb and kagome lattices.</summary>
    public const string DeltaCEta = "delta_c_eta_over_pi";

    // Only a system in three dimensions or on random graphs has these rows.
    public const string DeltaCScaling = "delta_c_scaling_over_pi";
    public const string Nu = "nu";
    public const string Eta = "eta";
    public const string CriticalXiOverL = "xi_over_L_critical";
    public const string CriticalBinder = "binder_critical";

    internal static Fit[] Of(SpinSystem system, IReadOnlyList<ModelResult> models, FitSettings settings)
    {
        // The two senses are one model on the lattices that both allow, so their data are pooled.
        PointResult[] points =
            [.. models.Where(model => !model.Model.IsClock).SelectMany(model => model.Points).Where(point => point.IsSampled)];
        var isPapers = system == SpinSystem.SquareXY;
        var hasVortices = system.HasVortexTransition;
        const string PapersOnly = "is a law of XY and clock spins on the square lattice";
        const string VorticesOnly = "applies to unfrustrated XY spins in the plane";
        var whyNoVortices = system.Geometry.IsConnected ? VorticesOnly : system.WhyNoFit!;
        IEnumerable<Fit> fits =
        [
            .. isPapers ? PapersLaws.EtaAgainstDelta(models, settings) : LeftOut(PapersOnly, EtaPrefactor, EtaPower, DeltaC),
            .. hasVortices ? OfVortices(system, points, settings) : LeftOut(whyNoVortices, DeltaCXi, DeltaCBinder, DeltaCFlow),
            .. isPapers ? PapersLaws.Families(models, settings) : LeftOut(PapersOnly, FamilyPrefactor, FamilyPower),
            .. system.HasOrderingTransition ? ScalingFit.Of(system, points, settings) : [],
            .. HelicityTransition.Of(system, models, settings),
            .. hasVortices && !system.Geometry.IsTuned ? [EtaCrossing.Of(system, points, settings)] : Array.Empty<Fit>(),
        ];
        return [.. fits.Select(fit => fit with { System = system })];
    }

    internal static Fit[] LeftOut(string reason, params string[] names) => [.. names.Select(name => Fit.LeftOut(name, reason))];

    private static Fit[] OfVortices(SpinSystem system, PointResult[] points, FitSettings settings)
    {
        const string OtherShape = "rests on universal values, which are known only for a square torus and one of 60 degrees";
        if (!system.HasUniversalValues)
            return LeftOut(OtherShape, DeltaCXi, DeltaCBinder, DeltaCFlow);
        return
        [
            Crossing.Of(DeltaCXi, Observables.XiOverL, Universal.XiOverLOn(system.Geometry), points, settings),
            Crossing.Of(DeltaCBinder, Observables.Binder, Universal.BinderOn(system.Geometry), points, settings),
            FlowFit.Of(system, points, settings),
        ];
    }
}
