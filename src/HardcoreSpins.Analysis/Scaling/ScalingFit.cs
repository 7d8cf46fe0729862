using static System.FormattableString;
using static HardcoreSpins.Analysis.SweepFits;

namespace HardcoreSpins.Analysis;

/// <summary>
/// Δc, ν and η of a continuous transition by finite-size scaling, with systematic errors from refitting other ways. Where
/// the lattice has no ξ/L, the Binder cumulant takes its place.
/// </summary>
internal static class ScalingFit
{
    // The scaling window, as the distance of ln ξ/L from its value at the crossing. A coarse scan may need the wider one.
    private const double Window = 0.5;
    private const double WideWindow = 0.9;
    private const int FewestInWindow = 12;

    // The factor on the window in a refit, and in a fallback from a poor fit.
    private const double Narrowing = 0.6;

    // A fallback that leaves fewer degrees of freedom would pass any data.
    private const int LeastFreedom = 5;

    private const double Sigmas = 3;
    private const double OmegaShift = 0.05;

    private static readonly string[] Names = [DeltaCScaling, Nu, Eta, CriticalXiOverL, CriticalBinder];

    public static Fit[] Of(SpinSystem system, PointResult[] points, FitSettings settings)
    {
        var smallest = settings.MinSizeOn(system.Geometry);
        ScalingDatum[] all =
        [
            .. ModelFits.Sizes(points, smallest, settings).Select(ScalingDatum.Of).OfType<ScalingDatum>()
                .Where(datum =>
                    datum.DeltaOverPi >= (settings.GivenMinDelta ?? 0) && datum.DeltaOverPi <= (settings.GivenMaxDelta ?? 1)),
        ];
        var crossed = CrossedIn(system);
        if (RoughCrossing.Of(all) is not { } rough)
        {
            var sizes = Invariant($"at two sizes from {smallest} up (fit.min-size)");
            return LeftOut($"needs angles on both sides of a clear crossing of {crossed}, {sizes}", Names);
        }

        var choice = new Choice(ScalingForm.For(system), Window, smallest);
        if (choice.Select(all, rough).Length < FewestInWindow)
            choice = choice with { Window = WideWindow };
        if (choice.Solve(all, rough) is not { } first)
            return LeftOut(Invariant($"needs more angles close to {rough.DeltaOverPi:0.###}pi, where {crossed} crosses"), Names);

        var crossing = new RoughCrossing(first.Curves.CriticalAngle.Value, first.Curves.CriticalLogXi.Value);
        var central = first.IsPoor ? Best([first, .. Fallbacks(first).Select(one => one.Solve(all, crossing))]) : first;

        // At a first-order transition the curves steepen as the volume does.
        var (exponent, error) = central.Curves.ThermalExponent;
        var isClearlyContinuous = exponent + Sigmas * error < Growth.WhenOrdered(system) && exponent > Sigmas * error;
        if (!isClearlyContinuous)
            return LeftOut("needs smaller errors or more sizes to tell a continuous transition from a first-order one", Names);

        var kinds = Array.ConvertAll(Variations(system, central), kind =>
            Array.ConvertAll(kind, one => (one.Change, one.Choice.Solve(all, crossing))));
        return [.. Names.Select(name => WhyMeaningless(system, name) ?? WithSystematic(system, name, central, kinds))];
    }

    /// <summary>The observable whose curves cross at the transition.</summary>
    private static string CrossedIn(SpinSystem system) => system.HasWaves ? Observables.XiOverL : Observables.Binder;

    private static Fit? WhyMeaningless(SpinSystem system, string name) => name switch
    {
        CriticalXiOverL when !system.HasWaves => Fit.LeftOut(name, "this lattice has no xi_over_L"),
        Eta when system.Geometry.IsGraph => Fit.LeftOut(name, "a graph has no length to scale with"),
        _ => null,
    };

    /// <summary>What a reader must know to interpret the exponents.</summary>
    private static string Remark(Geometry geometry)
    {
        if (geometry.IsGraph)
            return "L counts sites, so mean-field theory has nu = 2";
        return geometry.IsDiluted ? "dilution adds corrections that decay too slowly to fit, so the exponents are effective" : "";
    }

    // What to give up, in this order, where the form does not describe the data.
    private static IEnumerable<Choice> Fallbacks(Outcome first) =>
        from smallest in first.Sizes.SkipLast(2).Take(3).DefaultIfEmpty(first.Sizes[0])
        from window in new[] { first.Choice.Window, Narrowing * first.Choice.Window }
        select first.Choice with { Smallest = smallest, Window = window };

    /// <summary>The first that is not poor, or else the least poor.</summary>
    private static Outcome Best(Outcome?[] outcomes)
    {
        var tested = outcomes.OfType<Outcome>().Where(one => one.Curves.Quality.Freedom >= LeastFreedom)
            .DefaultIfEmpty(outcomes[0]!).ToArray();
        return Array.Find(tested, one => !one.IsPoor) ?? tested.MinBy(one => one.Curves.Quality.Chi2PerDof)!;
    }

    /// <summary>The refits, in kinds.</summary>
    private static (string Change, Choice Choice)[][] Variations(SpinSystem system, Outcome central)
    {
        var choice = central.Choice;
        var form = choice.Form;
        return
        [
            [.. central.Sizes.Skip(1).Take(2).Select(size => (Invariant($"L from {size}"), choice with { Smallest = size }))],
            [($"a narrower window of {CrossedIn(system)}", choice with { Window = Narrowing * choice.Window })],
            [
                Other(Invariant($"omega = {form.Omega - OmegaShift:0.##}"), form with { Omega = form.Omega - OmegaShift }),
                Other(Invariant($"omega = {form.Omega + OmegaShift:0.##}"), form with { Omega = form.Omega + OmegaShift }),
                Other("second correction in L^(-2 omega)", form with { SecondPower = 2 * form.Omega }),
                Other("coefficients three times as free", form with { WidthFactor = 3 }),
            ],
            system.HasWaves ? [Other("without binder", form with { UsesBinder = false })] : [],
        ];

        (string, Choice) Other(string change, ScalingForm other) => (change, choice with { Form = other });
    }

    private static Fit WithSystematic(
        SpinSystem system, string name, Outcome central, (string Change, Outcome? Outcome)[][] kinds)
    {
        var fit = central.Giving(name);
        if (fit.Estimate is not (var value, { } error))
            return fit;
        var refits = Array.ConvertAll(kinds, kind => RefitsOf(name, kind));
        Fit[] variations = [.. refits.SelectMany(kind => kind)];

        // The largest shift of each kind, the kinds in quadrature, and what a χ² above its expectation adds to the noise.
        var misfit = error * error * Math.Max(0, (fit.Chi2PerDof ?? 1) - 1);
        var data = central.Curves.Data;
        return fit with
        {
            SystematicError = Math.Sqrt(misfit + refits.Sum(kind => kind.Select(Unexplained).DefaultIfEmpty().Max())),
            Variations = variations,
            // The figures draw these curves as ξ/L.
            Scaling = system.HasWaves ? central.Curves : null,
            IsPoor = central.QualityOf(name).IsPoor,
            Flags = data.Select(d => d.Source).FlagsFor(Observables.XiOverL, name == Eta ? Observables.Chi : Observables.Binder),
            Bias = Sentences.Joined(
                central.QualityOf(name).IsPoor ? "a poor fit: the scaling form does not describe these data" : "",
                Sentences.Lacking(variations)),
            Note = Sentences.Joined(
                Sentences.Angles(data.Select(d => d.DeltaOverPi)), Sentences.Sizes(central.Sizes),
                Invariant($"omega = {central.Choice.Form.Omega}"), Remark(system.Geometry)),
        };

        // A refit with less information moves by its own noise, whose variance is the difference of the two squared errors.
        double Unexplained(Fit refit) => refit.Estimate is (var other, { } otherError)
            ? Math.Max(0, (other - value) * (other - value) - Math.Max(0, otherError * otherError - error * error))
            : 0;
    }

    private static Fit[] RefitsOf(string name, (string Change, Outcome? Outcome)[] kind)
    {
        var refits = new List<Fit>();
        foreach (var (change, outcome) in kind)
        {
            // A refit without U says nothing of U, and that is no failure.
            if (name == CriticalBinder && outcome is { Choice.Form.UsesBinder: false })
                continue;
            var refit = outcome?.Giving(name) ?? Fit.LeftOut(name, "too few data remain");
            refits.Add(refit with { Name = change });
        }
        return [.. refits];
    }

    /// <summary>What is fitted, and to which data.</summary>
    private sealed record Choice(ScalingForm Form, double Window, int Smallest)
    {
        public ScalingDatum[] Select(ScalingDatum[] all, RoughCrossing crossing) =>
            Array.FindAll(all, datum => datum.Size >= Smallest && Math.Abs(datum.LogXi.Value - crossing.LogXi) <= Window);

        public Outcome? Solve(ScalingDatum[] all, RoughCrossing crossing) =>
            ScalingSolution.Of(Form, Select(all, crossing), crossing) is { } curves
                ? new Outcome(this, curves, SusceptibilityScaling.Of(curves))
                : null;
    }

    /// <summary>The fits of one choice: to ξ/L and U, and to χ where there is enough of it.</summary>
    private sealed record Outcome(Choice Choice, ScalingSolution Curves, SusceptibilityScaling? Chi)
    {
        public int[] Sizes => [.. Curves.Data.Select(datum => datum.Size).Distinct().Order()];

        public bool IsPoor => Curves.Quality.IsPoor || Chi?.Quality.IsPoor == true;

        public Quality QualityOf(string name) => name == Eta ? Chi!.Quality : Curves.Quality;

        public Fit Giving(string name)
        {
            var estimate = name switch
            {
                DeltaCScaling => Curves.CriticalAngle,
                Nu => Curves.Nu,
                Eta => Chi?.Eta,
                CriticalXiOverL => Curves.CriticalXi,
                _ => CriticalBinderOf(Curves),
            };
            return estimate is null
                ? Fit.LeftOut(name, $"needs {(name == Eta ? Observables.Chi : Observables.Binder)} near the crossing")
                : new Fit(name, estimate)
                {
                    Chi2PerDof = QualityOf(name).Chi2PerDof,
                    Count = name == Eta ? Chi!.Count : Curves.Data.Length,
                    Shares = name == DeltaCScaling ? Curves.AngleShares : [],
                };
        }

        private static Estimate? CriticalBinderOf(ScalingSolution curves)
        {
            var system = SpinSystem.Of(curves.Data[0].Source.Point.Model);
            return system.HasWaves ? curves.CriticalBinder : new BinderScale(system.Components).Binder(curves.CriticalLogXi);
        }
    }
}
