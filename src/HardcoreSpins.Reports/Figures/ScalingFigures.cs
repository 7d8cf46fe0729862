using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>An observable against L for each model, with its power law and the residuals.</summary>
internal static class ScalingFigures
{
    private static readonly Quantity ChiBond = new("χ_b", Observables.ChiBond, Exponents.BondExponent, SizePower: 0);

    public static Figure ContinuousSusceptibility(SpinSystem system, SweepResults results)
    {
        var name = system == SpinSystem.SquareXY ? "susceptibility-xy" : "susceptibility";
        var models = results.Models.Where(result => !result.Model.IsClock);
        return Of(name, $"Susceptibility of the {system.SpinsName} models", system, ChiOf(system), models);
    }

    public static Figure ClockSusceptibility(SpinSystem system, SweepResults results)
    {
        var models = results.Models.Where(result => result.Model.IsClock);
        return Of("susceptibility-clock", "Susceptibility of the clock models", system, ChiOf(system), models);
    }

    public static Figure BondSusceptibility(SpinSystem system, SweepResults results) =>
        Of("bond-susceptibility", "Bond susceptibility", system, ChiBond, results.Models);

    /// <summary>χ/L² falls as L^(−η). A chain and a graph have no η, so there χ is drawn as it is.</summary>
    private static Quantity ChiOf(SpinSystem system) => system.Geometry.Dimensions >= 2
        ? new("χ/L²", Observables.Chi, Exponents.Eta, SizePower: -2)
        : new("χ", Observables.Chi, Exponents.Eta, SizePower: 0);

    private static Figure Of(string name, string title, SpinSystem system, Quantity quantity, IEnumerable<ModelResult> models)
    {
        var candidates = Candidates(models, quantity.Observable);
        var shown = Selection.EvenlyChosen(candidates);
        var showsOnlyParamagnets = shown.All(model => model.Phase == Phase.Paramagnetic);
        List<Series> values = [];
        List<Series> residuals = [];
        foreach (var (style, model) in shown.Index())
        {
            var law = model.Fits.GetValueOrDefault(quantity.Exponent)?.Law;
            var marks = MarksOf(model, quantity);
            var leftOutOfFit = Array.FindAll(marks, mark => law is not null && law.Data.All(datum => datum.X != mark.X));
            var label = Labels.Of(model.Model, among: shown.Select(other => other.Model));
            var series = Series.Data(style, label, marks.Where(mark => !leftOutOfFit.Contains(mark)));
            values.Add(series);
            values.Add(series with { Marks = leftOutOfFit, IsHollow = true });
            if (law is null)
                continue;
            values.Add(series.FittedCurve(law.Data[0].X, law.Data[^1].X, size => law.At(size) * quantity.FactorAt(size)));

            // A paramagnet misses its line by so much that no other residual could be seen beside it.
            var wouldHideOthers = model.Phase == Phase.Paramagnetic && !showsOnlyParamagnets;
            var hasResiduals = law.Data.Count > 2;
            if (hasResiduals && !wouldHideOthers)
                residuals.Add(series with { Marks = ResidualsOf(law, Selection.SidewaysShift(style, shown.Length)) });
        }

        var caption = values.Exists(series => series.Stroke != Stroke.None)
            ? "Lines are the fitted power laws, and hollow sizes are not in the fit. Residuals are ln(data/fit), "
                + "spread sideways to be told apart."
            : "No power law is fitted.";
        Panel[] panels = [new Panel(new Axis(quantity.Label, IsLog: true), values), Panel.Residuals(residuals)];
        return new Figure(name, title, Axis.SizeOf(system.Geometry), panels)
        {
            Caption = caption + Captions.Omission(candidates.Length, "models"),
        };
    }

    /// <summary>The models that have the observable at some square size.</summary>
    private static ModelResult[] Candidates(IEnumerable<ModelResult> models, string observable)
    {
        ModelResult[] measured = [.. models.Where(model => SizeCount(model) > 0)];

        // Where each size has angles of its own, lone marks would crowd out the models that have a slope.
        return measured.Length > Selection.MostSeries ? Array.FindAll(measured, model => SizeCount(model) > 1) : measured;

        int SizeCount(ModelResult model) =>
            model.Points.Count(result => result.Point.Size.IsSquare && result[observable] is not null);
    }

    private static Mark[] MarksOf(ModelResult model, Quantity quantity)
    {
        List<Mark> marks = [];
        foreach (var result in model.Points.Where(result => result.Point.Size.IsSquare))
        {
            var size = result.Point.Size.Length;
            var scaled = result[quantity.Observable]?.Scaled(quantity.FactorAt(size));
            marks.AddRange(Mark.IfEstimated(size, scaled, note: $"{result.Point}"));
        }
        return [.. marks];
    }

    private static Mark[] ResidualsOf(PowerLaw law, double sidewaysShift) =>
        [.. law.Data.Select(datum => Mark.Of(datum).LogResidualFrom(law.At(datum.X)).ShiftedBy(sidewaysShift))];

    /// <summary>What a figure draws: the observable times L to the power <paramref name="SizePower"/>.</summary>
    /// <param name="Exponent">The name of the fit that has the observable's power law.</param>
    private sealed record Quantity(string Label, string Observable, string Exponent, int SizePower)
    {
        public double FactorAt(double size) => Math.Pow(size, SizePower);
    }
}
