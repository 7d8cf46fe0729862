using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The exponents across models.</summary>
internal static class ExponentFigures
{
    public static Figure AgainstDelta(SpinSystem system, SweepResults results)
    {
        // Deep in the paramagnet the effective η runs up to 2, which would flatten everything else.
        ModelResult[] models = [.. results.Models.Where(result => result.Phase != Phase.Paramagnetic || result.Eta?.Value < 0.4)];
        var eta = ByKind(system, models, "η, ", result => result.Eta);
        var etaPrime = ByKind(system, models, "η′, ", result => result.EtaPrime);

        // The two nearly agree, so one marker lies within the other.
        Series[] series =
        [
            .. eta.Zip(etaPrime).SelectMany(pair => new[]
            {
                pair.First with { IsHollow = true, MarkerScale = 1.3 }, pair.Second with { MarkerScale = 0.6 },
            }),
        ];
        Level[] levels = system.HasVortexTransition ? [new Level(Universal.Eta, "η = 1/4")] : [];
        return new Figure("exponents", "η and η′ against Δ", new Axis("Δ/π"),
            [new Panel(new Axis("η, η′"), series) { Levels = levels }])
        {
            Caption = "η comes from the susceptibility and η′ from the mean cluster size. A clock model stands at Δ = πp′/N."
                + (system.HasVortexTransition ? "" : " Both are effective slopes, unless the model is critical."),
        };
    }

    public static Figure Difference(SpinSystem system, SweepResults results)
    {
        var series = ByKind(system, [.. results.Models.Where(result => result.Phase != Phase.Paramagnetic)], "", Relative);
        return new Figure("exponent-difference", "Relative difference of η and η′", new Axis("Δ/π"),
            [new Panel(new Axis("(η − η′)/η"), series) { Levels = [new Level(0)] }])
        {
            Caption = "The error bars treat η and η′ as independent. "
                + "They come from the same chains, so the bars are on the large side.",
        };

        static Estimate? Relative(ModelResult result) =>
            (result.Eta, result.EtaPrime) is ((var eta, { } error), (var prime, { } primeError)) && eta > 3 * error
                ? new Estimate(1 - prime / eta, double.Hypot(primeError, prime * error / eta) / eta)
                : null;
    }

    public static Figure EtaLaw(SweepResults results) => Law(
        "eta-law", "η against Δ in the XY model", new Axis("Δ/π", IsLog: true), "η", results[SweepFits.EtaPower],
        results.Models.Where(result => !result.Model.IsClock && result.Phase != Phase.Paramagnetic)
            .Select(result => Datum.Of(result.Model.DeltaOverPi, result.Eta)).OfType<Datum>());

    public static Figure FamilyLaw(SweepResults results) => Law(
        "family-law", "ηN² of the p′ families", new Axis("p′", IsLog: true, IsWhole: true), "ηN²",
        results[SweepFits.FamilyPower], PapersLaws.FamilyData(results.Models));

    private static (string Label, Func<Model, bool> Has)[] Kinds(SpinSystem system) =>
    [
        (system.SpinsName, model => !model.IsClock),
        ("clock, no vortices", model => model is { IsClock: true, ForbidsDefects: true }),
        ("clock, with vortices", model => model is { IsClock: true, ForbidsDefects: false }),
    ];

    private static Series[] ByKind(SpinSystem system, ModelResult[] models, string prefix, Func<ModelResult, Estimate?> value) =>
    [
        .. Kinds(system).Select((kind, n) => Series.Data(n, prefix + kind.Label, models.Where(result => kind.Has(result.Model))
            .SelectMany(result => Mark.Of(result.Model.DeltaOverPi, value(result), result.Model.ToString())))),
    ];

    private static Figure Law(string name, string title, Axis x, string y, Fit fit, IEnumerable<Datum> all)
    {
        var law = fit.Law;
        var inFit = law?.Data.ToHashSet() ?? [];
        var data = all.Where(datum => datum.Y > 0).ToLookup(inFit.Contains);
        var fitted = Series.Data(0, "fitted", data[true].Select(Plain));
        var others = Series.Data(0, "not in the fit", data[false].Select(Plain)) with { IsHollow = true };
        if (law is null)
            return new Figure(name, title, x, [Values([others with { Label = "" }])]);

        var span = data.SelectMany(part => part).Select(datum => datum.X).ToArray();
        var line = Series.Curve($"{law.Prefactor} ({x.Label})^({law.Power})", span.Min(), span.Max(), law.At);
        Series[] residuals =
            [fitted with { Marks = [.. data[true].Select(Residual)] }, others with { Marks = [.. data[false].Select(Residual)] }];
        return new Figure(name, title, x, [Values([fitted, others, line]), Panel.Residuals(residuals)])
        {
            Caption = $"The line is {y} = {law.Prefactor} × ({x.Label}) to the power {law.Power}. Residuals are ln(data/fit).",
        }.WithNote(TransitionFigures.Caveat(fit).Trim());

        Panel Values(Series[] series) => new(new Axis(y, IsLog: true), series);
        Mark Residual(Datum datum) => ScalingFigures.Residual(datum, law);
        static Mark Plain(Datum datum) => new(datum.X, datum.Y, datum.Error);
    }
}
