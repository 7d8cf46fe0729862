using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>
/// What the entropy's integral may be off by, beyond its noise. Each part counts only as far as the data resolve it, so that
/// noise alone does not widen the error.
/// </summary>
/// <param name="Quadrature">From features of the slope that are too narrow for the nodes.</param>
/// <param name="Hysteresis">How far the integrals from order and from disorder lie from their mean: half their gap.</param>
/// <param name="HasHysteresis">Whether that gap is beyond doubt.</param>
internal readonly record struct PathErrors(double Quadrature, double Hysteresis, bool HasHysteresis)
{
    // A gap counts from so many of its own errors up.
    private const double SigmasToWiden = 3, SigmasToFlag = 4;

    // With fewer, the gap's error is too often far too small.
    private const int FewestBinsToFlag = 8;

    // The mean square of the last coefficients is taken for noise up to this multiple of their variance.
    private const double NoiseMargin = 2;

    // A small kink can hide behind the smooth part of the slope, so no faster decay than this is trusted.
    private const double FastestDecay = 1.0 / 8;

    // With this factor the error covers about two in three of the jumps and kinks that lie at random places on the path.
    private const double Calibration = 1.5;

    public double Total => Hypot(Quadrature, Hysteresis);

    public Warnings Flags => HasHysteresis ? Warnings.Hysteresis : Warnings.None;

    /// <param name="firstSlot">Where the entropy's slots begin in a bin.</param>
    public static PathErrors Of(EntropySlots slots, int firstSlot, Jackknife jackknife)
    {
        if (slots.Nodes == 0)
            return default;
        var terms = new Terms(slots, firstSlot);
        var quadrature = QuadratureError(terms, slots.Nodes, jackknife);
        if (GapOf(terms, jackknife) is not (var gap, { } error) || Math.Abs(gap) <= SigmasToWiden * error)
            return new(quadrature, 0, HasHysteresis: false);

        var isBeyondDoubt = Math.Abs(gap) > SigmasToFlag * error && jackknife.Bins >= FewestBinsToFlag;
        return new(quadrature, Math.Abs(gap) / 2, isBeyondDoubt);
    }

    /// <summary>
    /// A rule of n nodes is off by about the slope's Legendre coefficient of degree 2n. The nodes give those below n. Their fall
    /// over the last doubling of the degree is taken to repeat itself. It does for a kink or a jump. A smooth slope's is faster.
    /// </summary>
    private static double QuadratureError(Terms terms, int nodes, Jackknife jackknife)
    {
        var rule = new GaussRule(nodes);
        var degrees = nodes / 3;
        var last = Coefficients(firstDegree: nodes - degrees);
        if (last.Any(coefficient => coefficient?.Error is null))
            return 0;
        var lastSquare = last.Average(coefficient => Square(coefficient!.Value.Value));
        var resolvedSquare = lastSquare - NoiseMargin * last.Average(coefficient => Square(coefficient!.Value.Error!.Value));
        if (resolvedSquare <= 0)
            return 0;

        var earlierSquare = Coefficients(firstDegree: nodes / 4).Average(coefficient => Square(coefficient!.Value.Value));
        var decay = Math.Clamp(Math.Sqrt(lastSquare / earlierSquare), FastestDecay, 1);
        return Calibration * decay * Math.Sqrt(resolvedSquare);

        Estimate?[] Coefficients(int firstDegree) => [.. Enumerable.Range(firstDegree, degrees).Select(Coefficient)];

        // With this norm, a coefficient has about the noise of the integral itself.
        Estimate? Coefficient(int degree)
        {
            double[] factors = [.. rule.Nodes.Select(node => Math.Sqrt(2 * degree + 1) * GaussRule.Legendre(degree, node))];
            return jackknife.Estimate(mean => terms.Sum(mean, factors));
        }
    }

    // In equilibrium the gap is 0 in every sample of disorder, so it is judged by the noise within the samples.
    private static Estimate? GapOf(Terms terms, Jackknife jackknife)
    {
        var gap = jackknife.Estimate(terms.Gap);
        return jackknife.Samples is not null && gap is { } overSamples
            ? overSamples with { Error = ThermalNoise.Of(jackknife, terms.Gap)?.Error }
            : gap;
    }

    /// <summary>Sums over the nodes' terms of the integral.</summary>
    private sealed class Terms(EntropySlots slots, int firstSlot)
    {
        /// <summary>Of the mean of both approaches, with a factor for each node.</summary>
        public double Sum(Sample mean, double[] factors)
        {
            var sum = 0.0;
            for (var node = 0; node < slots.Nodes; node++)
                sum += factors[node] * (Term(mean, node, Approach.FromOrder) + Term(mean, node, Approach.FromDisorder));
            return sum / 2;
        }

        public double Gap(Sample mean)
        {
            var sum = 0.0;
            for (var node = 0; node < slots.Nodes; node++)
                sum += Term(mean, node, Approach.FromDisorder) - Term(mean, node, Approach.FromOrder);
            return sum;
        }

        private double Term(Sample mean, int node, Approach approach) => mean[firstSlot + slots.Term(node, approach)];
    }
}
