using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Δc from the Kosterlitz-Thouless flow of the running stiffness, with a systematic error from refitting other ways.
/// </summary>
internal static class FlowFit
{
    private const string Name = SweepFits.DeltaCFlow;

    public static Fit Of(IEnumerable<ModelResult> xy, FitSettings settings)
    {
        var (min, max) = (settings.FlowMinDeltaOverPi, settings.FlowMaxDeltaOverPi);
        var points = xy.Where(model => model.Model.DeltaOverPi >= min - 1e-12 && model.Model.DeltaOverPi <= max + 1e-12)
            .SelectMany(model => model.Points);
        FlowDatum?[] all = [.. ModelFits.Sizes(points, settings.FlowMinSize, settings).Select(FlowDatum.Of)];
        FlowDatum[] data = [.. all.OfType<FlowDatum>()];
        if (!FlowSolution.IsEnough(data))
        {
            return Fit.LeftOut(Name, Invariant($"needs three XY angles from {min:0.######}pi to {max:0.######}pi ")
                + "(fit.flow-min-delta and fit.flow-max-delta) "
                + Invariant($"at three sizes from {settings.FlowMinSize} up (fit.flow-min-size)"));
        }
        if (Guess(data) is not { } guess || FlowSolution.Of(FlowModel.For(data), data, guess) is not { } central)
            return Fit.LeftOut(Name, "the change of xi_over_L with L is not resolved: it needs smaller errors or larger angles");

        // The largest shift of each kind, and the kinds in quadrature.
        Fit[][] kinds = [[.. SmallestSizes(central)], [.. Windows(central)], [.. Corrections(central)], [.. Flows(central)]];
        var shifts = kinds.Select(kind =>
            kind.Max(fit => (fit.Estimate?.Value - central.CriticalAngle.Value) is { } by ? by * by : (double?)null));
        var failed = kinds.Sum(kind => kind.Count(fit => fit.Estimate is null));
        return AsFit(Name, central) with
        {
            SystematicError = shifts.Any(shift => shift is not null) ? Math.Sqrt(shifts.Sum() ?? 0) : null,
            Variations = [.. kinds.SelectMany(kind => kind)],
            Flow = central,
            Note = Invariant($"delta from {data.Min(d => d.DeltaOverPi):0.######}pi ")
                + Invariant($"to {data.Max(d => d.DeltaOverPi):0.######}pi; ")
                + Invariant($"L from {data.Min(d => d.Size)} to {data.Max(d => d.Size)}")
                + (all.Length > data.Length ? Invariant($"; {all.Length - data.Length} points give no stiffness") : "")
                + (failed > 0 ? Invariant($"; the systematic error lacks {failed} variations that the data cannot support") : ""),
        };
    }

    private static double[]? Guess(FlowDatum[] data) =>
        LinearFit.Polynomial([.. data.Select(d => new Datum(d.DeltaOverPi, d.X, d.Error))], 1) is { } line && line[1].Value < 0
            ? FlowModel.Guess(-line[0].Value / line[1].Value, line[1].Value)
            : null;

    private static IEnumerable<Fit> SmallestSizes(FlowSolution central)
    {
        int[] sizes = [.. central.Data.Select(datum => datum.Size).Distinct().Order()];
        return FirstFrom(1.2 * sizes[0]).Union(FirstFrom(2 * sizes[0]))
            .Select(smallest => Refit(central, $"L from {smallest}", keep: datum => datum.Size >= smallest));

        IEnumerable<int> FirstFrom(double least) => sizes.Where(size => size >= least).Take(1);
    }

    private static IEnumerable<Fit> Windows(FlowSolution central)
    {
        double[] angles = [.. central.Data.Select(datum => datum.DeltaOverPi).Distinct().Order()];
        var dropped = Math.Max(1, angles.Length / 5);
        var (low, high) = (angles[dropped], angles[^(dropped + 1)]);
        yield return Refit(central, Invariant($"delta from {low:0.######}pi"), keep: datum => datum.DeltaOverPi >= low);
        yield return Refit(central, Invariant($"delta up to {high:0.######}pi"), keep: datum => datum.DeltaOverPi <= high);
    }

    private static IEnumerable<Fit> Corrections(FlowSolution central) =>
    [
        Refit(central, "lattice correction linear in delta", central.Model with { CorrectionDependsOnDelta = true }),
        Refit(central, "second lattice correction in 1/L^4", central.Model with { SecondCorrection = 4 }),
    ];

    private static IEnumerable<Fit> Flows(FlowSolution central) =>
    [
        Refit(central, "flow to first order", central.Model with { SecondOrder = 0 }),
        Refit(central, "fugacity exponential in delta", central.Model with { Threshold = 0 }),
        Refit(central, "fugacity with a free curvature in delta", central.Model with { FugacityBends = true }),
    ];

    private static Fit Refit(FlowSolution central, string change, FlowModel? model = null, Predicate<FlowDatum>? keep = null)
    {
        var data = keep is null ? central.Data : Array.FindAll(central.Data, keep);
        return FlowSolution.Of(model ?? central.Model, data, central.Fit.Parameters) is { } solution
            ? AsFit(change, solution)
            : Fit.LeftOut(change, "the data do not resolve the flow");
    }

    private static Fit AsFit(string name, FlowSolution solution) =>
        new(name, solution.CriticalAngle) { Chi2PerDof = solution.Fit.Chi2PerDof, Count = solution.Data.Length };
}
