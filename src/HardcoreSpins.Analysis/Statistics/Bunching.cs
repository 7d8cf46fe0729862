namespace HardcoreSpins.Analysis;

/// <summary>The plain jackknife error with the bins bunched to one length.</summary>
/// <param name="BunchLength">Bins in the longest bunch.</param>
/// <param name="Correlation">Between neighbouring bunches. It is near 0 once they are long enough.</param>
public readonly record struct BunchingLevel(long BunchLength, int Bunches, double Error, double Correlation);

/// <summary>How an error grows as correlated bins are bunched, and the error that follows from it.</summary>
/// <param name="Levels">From the shortest bunches up, doubling in length.</param>
/// <param name="Chosen">The first level from which on neighbouring bunches show no correlation, or else the last.</param>
public sealed record Bunching(IReadOnlyList<BunchingLevel> Levels, BunchingLevel Chosen)
{
    // The measurements' sines and cosines are good to this. A smaller scatter is their rounding, and says nothing of the chain.
    internal const double Accuracy = 5e-12;

    private const int FewestBunches = 8;
    private const int FewestIndependentBunches = 24;

    /// <summary>The chosen level's error, with what correlation remains between its neighbours added in.</summary>
    public double Error => Chosen.Error * Math.Sqrt(1 + 2 * Math.Max(0, Chosen.Correlation));

    /// <summary>False where the bins are clearly correlated, and over so long that the error may still be growing.</summary>
    public bool HasConverged => !HasCorrelatedBins || IndependentBunches >= FewestIndependentBunches;

    internal bool HasCorrelatedBins => IsCorrelated(Levels[0], sigmas: 3.5);

    /// <summary>How many of the shortest bunches would give this error if they were independent.</summary>
    internal double IndependentBunches =>
        Error > 0 ? Levels[0].Bunches * (Levels[0].Error / Error) * (Levels[0].Error / Error) : Levels[0].Bunches;

    internal bool IsRounding(double value) => Error <= Accuracy * Math.Abs(value);

    /// <summary>This error, raised to the measurements' accuracy. A constant series keeps its error of 0.</summary>
    internal Estimate Around(double value) => new(value, Error > 0 && IsRounding(value) ? Accuracy * Math.Abs(value) : Error);

    /// <summary>Null for fewer than two blocks.</summary>
    /// <param name="fewestBunches">Bunching stops before it would leave fewer.</param>
    internal static Bunching? Of(ReadOnlySpan<Deviation> blocks, int fewestBunches = FewestBunches)
    {
        if (blocks.Length < 2)
            return null;

        var bunches = Centred(blocks, out var bins).AsSpan();
        List<BunchingLevel> levels = [Level(bunches, bins)];
        while (bunches.Length >= 2 * Math.Max(FewestBunches, fewestBunches))
        {
            bunches = Paired(bunches);
            levels.Add(Level(bunches, bins));
        }
        var lastCorrelated = levels.FindLastIndex(level => IsCorrelated(level, sigmas: 2.5));
        var chosen = Math.Min(lastCorrelated + 1, levels.Count - 1);
        return new Bunching([.. levels], levels[chosen]);
    }

    /// <summary>Samples of disorder are independent, so they make the only level. Null for fewer than two.</summary>
    /// <param name="mostBins">Of any sample.</param>
    internal static Bunching? OfSamples(ReadOnlySpan<Deviation> samples, int mostBins)
    {
        if (samples.Length < 2)
            return null;
        var centred = Centred(samples, out var weight);
        var level = Level(centred, weight) with { BunchLength = mostBins, Correlation = 0 };
        return new Bunching([level], level);
    }

    private static bool IsCorrelated(BunchingLevel level, double sigmas) => level.Correlation * Math.Sqrt(level.Bunches) > sigmas;

    private static (double Sum, long Bins)[] Centred(ReadOnlySpan<Deviation> blocks, out long bins)
    {
        var total = 0.0;
        bins = 0;
        foreach (var block in blocks)
        {
            total += block.Sum;
            bins += block.Bins;
        }

        var centred = new (double, long)[blocks.Length];
        for (var i = 0; i < blocks.Length; i++)
            centred[i] = (blocks[i].Sum - total * blocks[i].Bins / bins, blocks[i].Bins);
        return centred;
    }

    /// <summary>Merges neighbours in place.</summary>
    private static Span<(double Sum, long Bins)> Paired(Span<(double Sum, long Bins)> bunches)
    {
        for (var i = 0; i < bunches.Length; i += 2)
        {
            var (sum, bins) = i + 1 < bunches.Length ? bunches[i + 1] : default;
            bunches[i / 2] = (bunches[i].Sum + sum, bunches[i].Bins + bins);
        }
        return bunches[..((bunches.Length + 1) / 2)];
    }

    private static BunchingLevel Level(ReadOnlySpan<(double Sum, long Bins)> bunches, long bins)
    {
        var squares = 0.0;
        var neighbours = 0.0;
        var previous = 0.0;
        var longest = 0L;
        foreach (var (sum, length) in bunches)
        {
            // Measuring from the overall mean takes the share length/bins off a bunch's expected square.
            squares += sum * sum * bins / (bins - length);
            neighbours += previous * sum;
            previous = sum;
            longest = Math.Max(longest, length);
        }

        // For the same reason, independent bunches show a correlation of −1/count.
        var correlation = squares > 0 && bunches.Length >= FewestBunches ? neighbours / squares + 1.0 / bunches.Length : 0;
        return new BunchingLevel(longest, bunches.Length, Math.Sqrt(squares) / bins, correlation);
    }
}
