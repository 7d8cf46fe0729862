using static System.FormattableString;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Δc from the Kosterlitz-Thouless flow of the running stiffness, with a systematic error from refitting other ways.
/// </summary>
internal static class FlowFit
{
    private const string Name = SweepFits.DeltaCFlow;

    // The default window, as the largest |x| at the starting size. The square lattice's own ends at about this.
    private const double Reach = 0.2;

    // Where to start x at Δc, in hundredths: near the square lattice's value, then with more vortices and with fewer.
    private static readonly double[] StartingStiffnesses = [3, 10, 1];

    public static Fit Of(SpinSystem system, PointResult[] points, FitSettings settings)
    {
        if (system.Geometry.HasDisorder)
            return Fit.LeftOut(Name, "needs independent angles, and with disorder they share their samples");
        var sizes = ModelFits.Sizes(points, settings.FlowMinSize, settings);
        var (min, max) = Window(system, sizes, settings);
        var all = Array.FindAll(sizes, point => FitSettings.IsWithin(point.Point.Model.DeltaOverPi, min, max));
        FlowDatum[] data = [.. all.Select(FlowDatum.Of).OfType<FlowDatum>()];
        if (!FlowSolution.IsEnough(data))
        {
            var isWindowGiven = settings is { GivenFlowMinDelta: not null, GivenFlowMaxDelta: not null };
            var where = system == SpinSystem.SquareXY || isWindowGiven
                ? Sentences.Angles(min, max)
                : Invariant($"at which xi_over_L is near {Universal.XiOverLOn(system.Geometry):0.00}");
            return Fit.LeftOut(Name, $"needs three XY angles {where} (fit.flow-min-delta and fit.flow-max-delta) "
                + Invariant($"at three sizes from {settings.FlowMinSize} up (fit.flow-min-size)"));
        }
        var model = FlowModel.For(system, data);
        var solutions = Guesses(data).Select(guess => FlowSolution.Of(model, data, guess));
        if (solutions.FirstOrDefault(solution => solution is not null) is not { } central)
            return Fit.LeftOut(Name, "the change of xi_over_L with L is not resolved: it needs smaller errors or larger angles");

        var found = AsFit(Name, central)
            .WithVariations([SizeRefits(central), AngleRefits(central), CorrectionRefits(central), FlowRefits(central)]);
        return found with
        {
            Flow = central,
            Flags = all.Where(point => FlowDatum.Of(point) is not null).FlagsFor(Observables.XiOverL),
            Bias = Sentences.Joined(
                new Quality(central.Fit.Chi2, central.Fit.Freedom).IsPoor ? "a poor fit: the errors are too small" : "",
                Sentences.Lacking(found.Variations)),
            Note = Sentences.Joined(
                Sentences.Angles(data.Select(datum => datum.DeltaOverPi)), Sentences.Sizes(data.Select(datum => datum.Size)),
                all.Length > data.Length ? Invariant($"{all.Length - data.Length} points give no stiffness") : ""),
        };
    }

    /// <summary>
    /// The square lattice has fixed defaults. Any other takes the angles at which its stiffness is near the transition's.
    /// </summary>
    private static (double Min, double Max) Window(SpinSystem system, PointResult[] points, FitSettings settings)
    {
        if (system == SpinSystem.SquareXY)
            return (settings.FlowMinDeltaOverPi, settings.FlowMaxDeltaOverPi);
        var atStartingSize = points.Where(point => point.XiOverL is not null).GroupBy(point => point.Point.Model.DeltaOverPi)
            .Select(angle => angle.MinBy(DistanceFromStartingSize)!);
        double[] near =
        [
            .. atStartingSize.Select(FlowDatum.Of).OfType<FlowDatum>()
                .Where(datum => Math.Abs(datum.X) <= Reach).Select(datum => datum.DeltaOverPi),
        ];

        // Without any such angle, the window runs from 1 to 0 and holds nothing.
        return (settings.GivenFlowMinDelta ?? near.Append(1).Min(), settings.GivenFlowMaxDelta ?? near.Append(0).Max());

        static double DistanceFromStartingSize(PointResult point) =>
            Math.Abs(Math.Log(point.Point.Size.Length / FlowModel.StartingSize));
    }

    /// <summary>Starting parameters, from a straight line through all x. There are none unless it falls.</summary>
    private static IEnumerable<double[]> Guesses(FlowDatum[] data)
    {
        var line = LinearFit.Polynomial([.. data.Select(datum => new Datum(datum.DeltaOverPi, datum.X, datum.Error))], 1);
        if (line?.Parameters is not [var intercept, < 0 and var slope])
            return [];
        return StartingStiffnesses.Select(x => FlowModel.Guess(-intercept / slope, slope, x));
    }

    private static IEnumerable<Fit> SizeRefits(FlowSolution central)
    {
        int[] sizes = [.. central.Data.Select(datum => datum.Size).Distinct().Order()];
        return FirstFrom(1.2 * sizes[0]).Union(FirstFrom(2 * sizes[0]))
            .Select(smallest => Refit(central, $"L from {smallest}", keep: datum => datum.Size >= smallest));

        IEnumerable<int> FirstFrom(double least) => sizes.Where(size => size >= least).Take(1);
    }

    private static IEnumerable<Fit> AngleRefits(FlowSolution central)
    {
        double[] angles = [.. central.Data.Select(datum => datum.DeltaOverPi).Distinct().Order()];
        var dropped = Math.Max(1, angles.Length / 5);
        var low = angles[dropped];
        var high = angles[^(dropped + 1)];
        yield return Refit(central, Invariant($"delta from {low:0.######}pi"), keep: datum => datum.DeltaOverPi >= low);
        yield return Refit(central, Invariant($"delta up to {high:0.######}pi"), keep: datum => datum.DeltaOverPi <= high);
    }

    private static IEnumerable<Fit> CorrectionRefits(FlowSolution central) =>
    [
        Refit(central, "lattice correction linear in delta", central.Model with { CorrectionDependsOnDelta = true }),
        Refit(central, "second lattice correction in 1/L^4", central.Model with { SecondCorrection = 4 }),
    ];

    private static IEnumerable<Fit> FlowRefits(FlowSolution central) =>
    [
        Refit(central, "flow to first order", central.Model with { Flow = new(SecondOrder: 0) }),
        Refit(central, "fugacity exponential in delta", central.Model with { OnsetPower = 0 }),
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
