namespace HardcoreSpins.Analysis;

/// <summary>Turns a point's bins into its row of the results.</summary>
internal static class PointAnalysis
{
    /// <summary>An error from fewer samples of disorder is itself uncertain by more than a fifth.</summary>
    public const int FewestSamples = 16;

    private const int FewestBins = 32;

    // Rounding alone gives a constant a relative error of up to this.
    private const double RelativeErrorOfConstant = 1e-9;

    // The bins hold χ² to about 15 digits, so a variance below this share of it has too few left.
    private const double SmallestRelativeVariance = 1e-12;

    // The observables that are fitted across angles.
    private static readonly string[] Fitted = [Observables.Chi, Observables.Binder, Observables.XiOverL];

    public static PointResult Of(Point point, Schedule schedule, BinLayout layout, Jackknife jackknife)
    {
        Dictionary<string, Estimate> estimates = [];
        Dictionary<string, Bunching> bunchings = [];
        Dictionary<string, Deviation[]> deviationsByName = [];
        List<string> rare = [];
        var flags = jackknife.Bins < FewestBins ? Warnings.FewBins : Warnings.None;
        if (jackknife.Samples < FewestSamples)
            flags |= Warnings.FewSamples;
        var observables = Observables.For(point, layout);
        foreach (var observable in observables)
        {
            if (jackknife.Deviations(observable.Of) is not var (value, deviations))
                continue;
            var bunching = jackknife.BunchingOf(deviations);
            estimates[observable.Name] = bunching?.Around(value) ?? new(value, null);
            if (observable.Path?.Invoke(jackknife) is { } path)
            {
                estimates[observable.Name] = estimates[observable.Name].Widened(path.Total);
                flags |= path.Flags;
            }
            if (bunching is null)
                continue;
            bunchings[observable.Name] = bunching;
            deviationsByName[observable.Name] = deviations;
            if (RareEvents.Decide(observable.Name, estimates[observable.Name], point, schedule, jackknife.Bins))
            {
                // The tests below take the noise to be Gaussian, and having seen no event is not having no error.
                rare.Add(observable.Name);
                if (bunching.IsRounding(value))
                    estimates[observable.Name] = new(value, null);
            }
            else if (jackknife.Samples is null && observable.IsTested && !bunching.IsRounding(value))
                flags |= Diagnose(deviations, bunching);
        }
        if (jackknife.Samples is not null)
        {
            var tested = observables.Where(one => one.IsTested && !rare.Contains(one.Name));
            flags |= tested.Select(observable => DiagnoseSamples(jackknife, observable)).Together();
        }

        var hasWaves = observables.Any(observable => observable.Name == Observables.XiOverL);
        if (hasWaves && jackknife.Bins > 0 && !estimates.ContainsKey(Observables.XiOverL))
            flags |= Warnings.XiUndefined;
        var isFrozen = point.Model.PPrime == 1;
        if (!isFrozen && HasNotMoved(schedule, jackknife))
            flags |= Warnings.Unconverged;
        if (layout.StartFellBack is { } slot && jackknife.Mean(slot)?.Value > 0)
            flags |= Warnings.IdealStart;
        if (FrustrationObservables.MayBeStuck(point, layout, jackknife))
            flags |= Warnings.NotErgodic;
        var correlations = hasWaves
            ? Covariation.With(Observables.XiOverL, [Observables.Chi, Observables.Binder], deviationsByName, bunchings)
            : Covariation.With(Observables.Binder, [Observables.Chi], deviationsByName, bunchings);
        return new PointResult(point, jackknife.Bins)
        {
            Estimates = estimates.Compact(),
            Bunchings = bunchings.Compact(new PackedBunchings(bunchings.Values)),
            Curves = PointCurves.Of(point, layout, jackknife).Compact(),
            Gradients = GradientBands.Of(point, layout, jackknife),
            TauChi = TauChi(jackknife, schedule.BinSize),
            Flags = rare.Count > 0 ? flags | Warnings.RareEvents : flags,
            RareObservables = rare.ToArray(),
            CorrelationsWithXi = correlations.Compact(),
            Samples = jackknife.Samples,
            SampleNoises = Fitted.Where(name => jackknife.Samples is not null && deviationsByName.ContainsKey(name))
                .ToDictionary(name => name, name => SampleNoise.Of(point.Size, deviationsByName[name])).Compact(),
        };
    }

    // A lattice that has only been turned over as a whole has no noise, so no test of the noise can doubt it.
    private static bool HasNotMoved(Schedule schedule, Jackknife jackknife)
    {
        // Cluster estimators have noise of their own, so there the magnetisation must tell.
        int[] slots = schedule.Step.ClusterEstimators ? [BinLayout.M2] : [BinLayout.Chi, BinLayout.F];
        return slots.All(slot => ThermalError(slot) <= RelativeErrorOfConstant * jackknife.Mean(slot)?.Value);

        double? ThermalError(int slot) =>
            jackknife.Samples is null ? jackknife.Mean(slot)?.Error : ThermalNoise.Of(jackknife, mean => mean[slot])?.Error;
    }

    // Samples differ by their disorder, which is no disagreement. So each is held only against itself.
    private static Warnings DiagnoseSamples(Jackknife jackknife, Observable observable)
    {
        if (jackknife.Estimate(observable.Of) is not var (value, _) || ThermalNoise.Of(jackknife, observable.Of) is not { } noise)
            return Warnings.None;
        if (noise.Error <= Bunching.Accuracy * Math.Abs(value))
            return Warnings.None;
        return (noise.HasConverged ? Warnings.None : Warnings.Unconverged) | (noise.Drifts ? Warnings.Drift : Warnings.None);
    }

    private static Warnings Diagnose(Deviation[] deviations, Bunching bunching) =>
        (bunching.HasConverged ? Warnings.None : Warnings.Unconverged)
        | (Consistency.Drifts(deviations) ? Warnings.Drift : Warnings.None)
        | (Consistency.ReplicasDisagree(deviations) ? Warnings.ReplicasDisagree : Warnings.None);

    // From error² = 2τ · variance / steps, with the variance of single steps.
    private static double? TauChi(Jackknife jackknife, int binSize)
    {
        if (jackknife.OverBlocks.Mean(BinLayout.Chi) is not (var chi, { } error)
            || jackknife.OverBlocks.Mean(BinLayout.ChiSquared) is not var (square, _))
            return null;

        var variance = square - chi * chi;
        if (jackknife.Samples is not null)
        {
            // The scatter between samples belongs neither to the error nor to the variance of a chain.
            if (ThermalNoise.Of(jackknife, mean => mean[BinLayout.Chi]) is not { } noise)
                return null;
            error = noise.Error;
            variance -= noise.VarianceOfSamples;
        }
        var isResolved = variance > SmallestRelativeVariance * square;
        return isResolved ? error * error * jackknife.Bins * binSize / (2 * variance) : null;
    }
}
