using static HardcoreSpins.Elementary;

namespace HardcoreSpins.Analysis;

/// <summary>One spectrum, averaged over the waves from n = <paramref name="First"/> to <paramref name="Last"/>.</summary>
internal readonly record struct Band(GradientPart Part, int First, int Last, double Value)
{
    public double Middle => (First + Last) / 2.0;
}

/// <summary>
/// A point's spectra in bands of half an octave, with their covariance from the jackknife. Single waves would be too many for
/// the blocks to tell how they are correlated.
/// </summary>
/// <param name="Blocks">The number of blocks behind the covariance.</param>
internal sealed record GradientBands(Band[] Bands, double[][] Covariance, int Blocks)
{
    private const int FewestBlocks = 64;

    // With a larger relative error in the longest transverse wave, a hundred large vortex pairs or fewer have been seen.
    private const double Noisiest = 0.1;

    /// <summary>Null with too few bins, or too few vortices. A model that has none has only the longitudinal bands.</summary>
    public static GradientBands? Of(Point point, BinLayout layout, Jackknife jackknife)
    {
        if (layout.FirstSlot(Measure.Gradients) is not { } first || jackknife.Bins < FewestBlocks || point.Model.PPrime == 1)
            return null;
        var spectra = new GradientObservables(point, first);
        var hasVortices = !point.Model.ForbidsDefects;
        if (hasVortices && !HasSeenEnoughPairs(spectra, jackknife))
            return null;

        // The covariance of two bands is the dot product of their pulls, which have an entry for each block.
        List<Band> bands = [];
        List<double[]> pulls = [];
        foreach (var part in hasVortices ? Enum.GetValues<GradientPart>() : [GradientPart.Longitudinal])
        {
            List<(Deviation[] Blocks, Bunching Bunching)> own = [];
            foreach (var (from, to) in Ranges(spectra.Slots.Waves))
            {
                if (jackknife.Deviations(mean => Average(spectra, mean, part, from, to)) is not var (value, blocks))
                    return null;
                if (blocks.Length < FewestBlocks || Bunching.Of(blocks) is not { Error: > 0 } bunching)
                    return null;
                bands.Add(new(part, from, to, value));
                own.Add((blocks, bunching));
            }

            // One factor for the bins' autocorrelation keeps the bands' small differences as they were measured.
            var widening = Math.Sqrt(own.Average(band => Square(band.Bunching.Error / band.Bunching.Levels[0].Error)));
            pulls.AddRange(own.Select(band => Array.ConvertAll(
                band.Blocks, block => widening * block.Sum / Math.Sqrt((double)jackknife.Bins * (jackknife.Bins - block.Bins)))));
        }
        double[][] covariance = [.. pulls.Select(row => pulls.Select(other => Dot(row, other)).ToArray())];
        return new([.. bands], covariance, Blocks: pulls[0].Length);
    }

    /// <summary>1, 2, 3, 4 to 5, 6 to 7, 8 to 11 and so on.</summary>
    public static IEnumerable<(int First, int Last)> Ranges(int waves)
    {
        var first = 1;
        while (first <= waves)
        {
            var halfOctave = Math.Max(1, (1 << int.Log2(first)) / 2);
            yield return (first, Math.Min(first + halfOctave - 1, waves));
            first += halfOctave;
        }
    }

    private static bool HasSeenEnoughPairs(GradientObservables spectra, Jackknife jackknife)
    {
        var longestWave = jackknife.Estimate(mean => spectra.Of(mean, GradientPart.Transverse, 1));
        return longestWave?.Error < Noisiest * longestWave?.Value;
    }

    private static double Average(GradientObservables spectra, Sample mean, GradientPart part, int first, int last)
    {
        var sum = 0.0;
        for (var n = first; n <= last; n++)
            sum += spectra.Of(mean, part, n);
        return sum / (last - first + 1);
    }
}
