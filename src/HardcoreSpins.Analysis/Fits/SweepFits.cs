using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>The fits across models, and their names: the rows of fits.csv. Angles are in units of π.</summary>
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

    internal static Fit[] Of(IReadOnlyList<ModelResult> models, FitSettings settings)
    {
        // The two senses are one model on the lattices that both allow, so their data are pooled.
        ModelResult[] xy = [.. models.Where(model => !model.Model.IsClock)];
        return
        [
            .. EtaAgainstDelta(xy, settings),
            Crossing.Of(DeltaCXi, Observables.XiOverL, Universal.XiOverL, xy, settings),
            Crossing.Of(DeltaCBinder, Observables.Binder, Universal.Binder, xy, settings),
            FlowFit.Of(xy, settings),
            .. Families(models, settings),
        ];
    }

    /// <summary>ηN² against p′ for the clock models without defects, which belong to a p′ family.</summary>
    internal static IEnumerable<Datum> FamilyData(IEnumerable<ModelResult> models) => models
        .Where(result => result.Model is { IsClock: true, ForbidsDefects: true })
        .Select(result => Datum.Of(result.Model.PPrime!.Value, result.Eta?.Scaled(Math.Pow(result.Model.N!.Value, 2))))
        .OfType<Datum>();

    private static Fit[] EtaAgainstDelta(ModelResult[] xy, FitSettings settings)
    {
        var (min, max) = (settings.MinDeltaOverPi, settings.MaxDeltaOverPi);
        Datum[] data =
        [
            .. xy.Where(result => result.Phase != Phase.Paramagnetic)
                .Select(result => Datum.Of(result.Model.DeltaOverPi, result.Eta)).OfType<Datum>()
                .Where(datum => datum.X >= min - 1e-12 && datum.X <= max + 1e-12),
        ];
        var wanted = Invariant($"from {min:0.######}pi to {max:0.######}pi (fit.min-delta and fit.max-delta)");
        var note = data.Length > 0
            ? Invariant($"delta from {data.Min(d => d.X):0.######}pi to {data.Max(d => d.X):0.######}pi")
            : "";
        return
        [
            .. Both(PowerLaw.Of(data), EtaPrefactor, EtaPower, note, $"needs eta of two critical XY angles {wanted}"),
            Quadratic(data, note) ?? Fit.LeftOut(DeltaC, $"needs eta of a critical XY angle {wanted}"),
        ];
    }

    // The paper's method: η = A·Δ², solved for η = 1/4.
    private static Fit? Quadratic(Datum[] data, string note)
    {
        var fit = LinearFit.Of(data.Length, 1, (i, _) => data[i].X * data[i].X / data[i].Error, i => data[i].Y / data[i].Error);
        if (fit?[0] is not (var a, { } error) || a <= 3 * error)
            return null;
        var deltaC = Math.Sqrt(Universal.Eta / a);
        return new Fit(DeltaC, new Estimate(deltaC, deltaC * error / (2 * a)))
        {
            Chi2PerDof = fit.Chi2PerDof,
            Count = data.Length,
            Note = note,
        };
    }

    private static Fit[] Families(IReadOnlyList<ModelResult> models, FitSettings settings)
    {
        Datum[] data = [.. FamilyData(models).Where(datum => datum.X >= settings.MinPPrime && datum.X <= settings.MaxPPrime)];
        var note = data.Length > 0 ? Invariant($"p' from {data.Min(d => d.X)} to {data.Max(d => d.X)}") : "";
        var reason = "needs eta of defect-free clock models in two families "
            + Invariant($"from p' = {settings.MinPPrime} up (fit.min-p-prime)");
        return Both(PowerLaw.Of(data), FamilyPrefactor, FamilyPower, note, reason);
    }

    private static Fit[] Both(PowerLaw? law, string prefactor, string power, string note, string reason) => law is null
        ? [Fit.LeftOut(prefactor, reason), Fit.LeftOut(power, reason)]
        : [law.Giving(prefactor, law.Prefactor, note), law.Giving(power, law.Power, note)];
}
