using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>The exponents across models.</summary>
internal static class ExponentFigures
{
    // Deep in the paramagnet the effective η runs up to 2, which would flatten everything else.
    private const double LargestParamagneticEta = 0.4;

    public static Figure AgainstDelta(SpinSystem system, SweepResults results)
    {
        ModelResult[] models =
            [.. results.Models.Where(result => result.Phase != Phase.Paramagnetic || result.Eta?.Value < LargestParamagneticEta)];
        var etas = SeriesByKind(system, models, "η, ", result => result.Eta);
        var etaPrimes = SeriesByKind(system, models, "η′, ", result => result.EtaPrime);

        // The two nearly agree, so one marker lies within the other.
        List<Series> series = [];
        foreach (var (eta, etaPrime) in etas.Zip(etaPrimes))
        {
            series.Add(eta with { IsHollow = true, MarkerScale = 1.3 });
            series.Add(etaPrime with { MarkerScale = 0.6 });
        }

        var panel = new Panel(new Axis("η, η′"), series)
        {
            ReferenceLines = system.HasVortexTransition ? [new ReferenceLine(Universal.Eta, "η = 1/4")] : [],
        };
        return new Figure("exponents", "η and η′ against Δ", Axis.Angle, [panel])
        {
            Caption = "η comes from the susceptibility and η′ from the mean cluster size. A clock model stands at Δ = πp′/N."
                + (system.HasVortexTransition ? "" : " Both are effective slopes, unless the model is critical."),
        };
    }

    public static Figure Difference(SpinSystem system, SweepResults results)
    {
        ModelResult[] models = [.. results.Models.Where(result => result.Phase != Phase.Paramagnetic)];
        var series = SeriesByKind(system, models, labelPrefix: "", RelativeDifference);
        var panel = new Panel(new Axis("(η − η′)/η"), series) { ReferenceLines = [new ReferenceLine(0)] };
        return new Figure("exponent-difference", "Relative difference of η and η′", Axis.Angle, [panel])
        {
            Caption = "The error bars treat η and η′ as independent. "
                + "They come from the same chains, so the bars are on the large side.",
        };
    }

    public static Figure EtaLaw(SweepResults results)
    {
        var data = results.Models
            .Where(result => !result.Model.IsClock && result.Phase != Phase.Paramagnetic)
            .Select(result => Datum.Of(result.Model.DeltaOverPi, result.Eta))
            .OfType<Datum>();
        var figure = new Figure("eta-law", "η against Δ in the XY model", Axis.Angle with { IsLog = true }, []);
        return WithPowerLaw(figure, "η", results[SweepFits.EtaPower], data);
    }

    public static Figure FamilyLaw(SweepResults results)
    {
        var figure = new Figure("family-law", "ηN² of the p′ families", new Axis("p′", IsLog: true, IsWhole: true), []);
        return WithPowerLaw(figure, "ηN²", results[SweepFits.FamilyPower], PapersLaws.FamilyData(results.Models));
    }

    /// <summary>(η − η′)/η; null unless both have errors and η is clearly above 0.</summary>
    private static Estimate? RelativeDifference(ModelResult result)
    {
        if (result.Eta is not (var eta, { } etaError) || result.EtaPrime is not (var prime, { } primeError))
            return null;
        var isClearlyPositive = eta > 3 * etaError;
        return isClearlyPositive ? new Estimate(1 - prime / eta, double.Hypot(primeError, prime * etaError / eta) / eta) : null;
    }

    /// <summary>Three series, which may be empty: continuous spins, and clock spins without and with vortices.</summary>
    private static Series[] SeriesByKind(
        SpinSystem system, ModelResult[] models, string labelPrefix, Func<ModelResult, Estimate?> valueOf)
    {
        return
        [
            SeriesOf(0, system.SpinsName, model => !model.IsClock),
            SeriesOf(1, "clock, no vortices", model => model.IsClock && model.ForbidsDefects),
            SeriesOf(2, Labels.WithVortices("clock", system.Geometry), model => model.IsClock && !model.ForbidsDefects),
        ];

        Series SeriesOf(int style, string kind, Func<Model, bool> isOfKind)
        {
            var marks = models.Where(result => isOfKind(result.Model))
                .SelectMany(result => Mark.IfEstimated(result.Model.DeltaOverPi, valueOf(result), result.Model.ToString()));
            return Series.Data(style, labelPrefix + kind, marks);
        }
    }

    /// <summary>Gives an empty figure the data, the line that was fitted to some of them, and the residuals.</summary>
    private static Figure WithPowerLaw(Figure empty, string yLabel, Fit fit, IEnumerable<Datum> data)
    {
        var y = new Axis(yLabel, IsLog: true);
        Datum[] positive = [.. data.Where(datum => datum.Y > 0)];
        if (fit.Law is not { } law)
        {
            var unfitted = Series.Data(0, "", positive.Select(Mark.Of)) with { IsHollow = true };
            return empty with { Panels = [new Panel(y, [unfitted])] };
        }

        var inFit = law.Data.ToHashSet();
        var fitted = Series.Data(0, "fitted", positive.Where(inFit.Contains).Select(Mark.Of));
        var leftOut = positive.Where(datum => !inFit.Contains(datum));
        var others = Series.Data(0, "not in the fit", leftOut.Select(Mark.Of)) with { IsHollow = true };

        var xLabel = empty.X.Label;
        var line = Series.Curve(
            $"{law.Prefactor} ({xLabel})^({law.Power})", positive.Min(datum => datum.X), positive.Max(datum => datum.X), law.At);
        var figure = empty with
        {
            Panels = [new Panel(y, [fitted, others, line]), Panel.Residuals([ResidualsOf(fitted), ResidualsOf(others)])],
            Caption = $"The line is {yLabel} = {law.Prefactor} × ({xLabel}) to the power {law.Power}. "
                + "Residuals are ln(data/fit).",
        };
        return figure.WithNote(Captions.Caveat(fit).Trim());

        Series ResidualsOf(Series series) => series.WithEachMark(mark => mark.LogResidualFrom(law.At(mark.X)));
    }
}
