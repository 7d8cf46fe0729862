using static System.FormattableString;
using static HardcoreSpins.Analysis.SweepFits;

namespace HardcoreSpins.Analysis;

/// <summary>The paper's empirical laws of η on the square lattice.</summary>
internal static class PapersLaws
{
    /// <summary>ηN² against p′ for the clock models without defects, which belong to a p′ family.</summary>
    public static IEnumerable<Datum> FamilyData(IEnumerable<ModelResult> models) => models
        .Where(result => result.Model is { IsClock: true, ForbidsDefects: true })
        .Select(result => Datum.Of(result.Model.PPrime!.Value, result.Eta?.Scaled(Math.Pow(result.Model.N!.Value, 2))))
        .OfType<Datum>();

    public static Fit[] EtaAgainstDelta(IReadOnlyList<ModelResult> models, FitSettings settings)
    {
        var min = settings.MinDeltaOverPi;
        var max = settings.MaxDeltaOverPi;
        ModelResult[] used =
        [
            .. models.Where(result => result is { Model.IsClock: false, Phase: not Phase.Paramagnetic, Eta.Error: > 0 })
                .Where(result => !result.Flags.HasFlag(Warnings.NotErgodic))
                .Where(result => FitSettings.IsWithin(result.Model.DeltaOverPi, min, max)),
        ];
        Datum[] data = [.. used.Select(result => Datum.Of(result.Model.DeltaOverPi, result.Eta)!.Value)];
        var wanted = $"{Sentences.Angles(min, max)} (fit.min-delta and fit.max-delta)";
        var note = data.Length > 0 ? Sentences.Angles(data.Select(datum => datum.X)) : "";
        var needsTwo = $"needs eta of two critical XY angles {wanted}";
        return WithFlagsOf(used,
        [
            .. PrefactorAndPower(PowerLaw.Of(data), EtaPrefactor, EtaPower, note, needsTwo),
            Quadratic(data, note) ?? Fit.LeftOut(DeltaC, $"needs eta of a critical XY angle {wanted}"),
        ]);
    }

    public static Fit[] Families(IReadOnlyList<ModelResult> models, FitSettings settings)
    {
        ModelResult[] used =
        [
            .. models.Where(result => result.Model.PPrime >= settings.MinPPrime && result.Model.PPrime <= settings.MaxPPrime)
                .Where(result => FamilyData([result]).Any()),
        ];
        Datum[] data = [.. FamilyData(used)];
        var note = data.Length > 0 ? Invariant($"p' from {data.Min(d => d.X)} to {data.Max(d => d.X)}") : "";
        var reason = "needs eta of vortex-free clock models in two families "
            + Invariant($"from p' = {settings.MinPPrime} up (fit.min-p-prime)");
        return WithFlagsOf(used, PrefactorAndPower(PowerLaw.Of(data), FamilyPrefactor, FamilyPower, note, reason));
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
            Bias = "biased high: the paper's method ignores that vortices soften the spins as L grows",
        };
    }

    private static Fit[] PrefactorAndPower(PowerLaw? law, string prefactor, string power, string note, string reason) =>
        law is null
            ? LeftOut(reason, prefactor, power)
            : [law.Giving(prefactor, law.Prefactor, note), law.Giving(power, law.Power, note)];

    private static Fit[] WithFlagsOf(ModelResult[] used, Fit[] fits)
    {
        var flags = used.Select(result => result.Fits[Exponents.Eta].Flags).Together();
        return [.. fits.Select(fit => fit.Estimate is null ? fit : fit with { Flags = flags })];
    }
}
