namespace HardcoreSpins.Analysis;

/// <summary>Tests of whether the parts of a series have one mean. Each asks for four Gaussian standard errors.</summary>
internal static class Consistency
{
    private const double Sigmas = 4;

    // With fewer samples, the scatter between them is too poor a measure of the noise to reveal a drift.
    private const int FewestSamples = 8;

    /// <summary>Whether the first sixteenth or the first half of the chains differs from their second half.</summary>
    public static bool Drifts(Deviation[] blocks)
    {
        // The noise comes from the late half alone: a transient would inflate any error that included it, and so hide itself.
        var late = Array.FindAll(blocks, block => block.Position > 0.5);
        if (Bunching.Of(WithoutTrend(late)) is not { } noise)
            return false;
        var (lateMean, lateBins) = Mean(late);
        return Differs(upTo: 1.0 / 16) || Differs(upTo: 0.5);

        bool Differs(double upTo)
        {
            var (mean, bins) = Mean(blocks.Where(block => block.Position <= upTo));
            if (bins == 0)
                return false;
            var variance = noise.Error * noise.Error * (1 + lateBins / bins);
            return IsSignificant((mean - lateMean) * (mean - lateMean), variance, 1, noise.IndependentBunches - 2);
        }
    }

    /// <summary>The same for samples of disorder, each of which is compared only with itself.</summary>
    public static bool SamplesDrift(Deviation[][] samples)
    {
        var oneDrifts = samples.Length < FewestSamples && samples.Any(Drifts);
        return oneDrifts || Differ(upTo: 1.0 / 16) || Differ(upTo: 0.5);

        // Student's test of the samples' changes, which are independent however correlated the bins are.
        bool Differ(double upTo)
        {
            double[] changes =
            [
                .. from blocks in samples
                   let early = Mean(blocks.Where(block => block.Position <= upTo))
                   let late = Mean(blocks.Where(block => block.Position > 0.5))
                   where early.Bins > 0 && late.Bins > 0
                   select early.Mean - late.Mean,
            ];
            if (changes.Length < 2)
                return false;
            var mean = changes.Average();
            var variance = changes.Sum(change => (change - mean) * (change - mean)) / (changes.Length - 1);
            return IsSignificant(changes.Length * mean * mean, variance, 1, changes.Length - 1);
        }
    }

    /// <summary>Whether the replicas' means scatter more than the noise within the replicas allows.</summary>
    public static bool ReplicasDisagree(Deviation[] blocks)
    {
        if (blocks.Length == 0 || blocks[0].Replica == blocks[^1].Replica)
            return false;

        var (mean, bins) = Mean(blocks);
        var between = 0.0;
        var replicas = 0;
        var residuals = new List<Deviation>(blocks.Length);
        foreach (var replica in blocks.GroupBy(block => block.Replica))
        {
            var own = Mean(replica);
            between += own.Bins * (own.Mean - mean) * (own.Mean - mean);
            replicas++;
            residuals.AddRange(replica.Select(block => block with { Sum = block.Sum - own.Mean * block.Bins }));
        }

        var noise = Bunching.Of([.. residuals])!;
        var freedom = noise.IndependentBunches - replicas;
        var within = noise.Error * noise.Error * bins * (noise.IndependentBunches - 1) / freedom;
        return IsSignificant(between / (replicas - 1), within, replicas - 1, freedom);
    }

    private static Deviation[] WithoutTrend(Deviation[] blocks)
    {
        var middle = Mean(blocks.Select(block => block with { Sum = block.Position * block.Bins })).Mean;
        var moment = 0.0;
        var spread = 0.0;
        foreach (var block in blocks)
        {
            var offset = block.Position - middle;
            moment += offset * block.Sum;
            spread += offset * offset * block.Bins;
        }

        // With two bins a replica, all late blocks lie at one position.
        var slope = spread > 1e-9 ? moment / spread : 0;
        return Array.ConvertAll(blocks, block => block with { Sum = block.Sum - slope * (block.Position - middle) * block.Bins });
    }

    private static (double Mean, double Bins) Mean(IEnumerable<Deviation> blocks)
    {
        var sum = 0.0;
        var bins = 0.0;
        foreach (var block in blocks)
        {
            sum += block.Sum;
            bins += block.Bins;
        }
        return (sum / bins, bins);
    }

    // Fisher's F test, in Paulson's normal approximation. A library's distribution would differ in the last bit between machines.
    private static bool IsSignificant(double between, double within, double betweenFreedom, double withinFreedom)
    {
        if (withinFreedom < 3 || between == 0)
            return false;

        // The variances of the cube roots of the two χ²/dof.
        var a = 2 / (9 * betweenFreedom);
        var b = 2 / (9 * withinFreedom);
        var root = CubeRoot(Math.Clamp(between / within, 1, 1e9));
        return (1 - b) * root - (1 - a) > Sigmas * Math.Sqrt(b * root * root + a);
    }

    private static double CubeRoot(double x)
    {
        // r → (x·r)^¼ has the cube root as its fixed point, and gains two bits a turn.
        var root = 1.0;
        for (var turn = 0; turn < 12; turn++)
            root = Math.Sqrt(Math.Sqrt(x * root));
        return root;
    }
}
