namespace HardcoreSpins;

/// <summary>The longest waves that fit a side, at each of its crests: first all cosines, then all sines.</summary>
internal sealed class WaveTable
{
    // A profile takes two of the widest vectors at a time.
    private const int WavesAtOnce = 16;

    public WaveTable(int crests, int waves)
    {
        (Crests, Waves, Pitch) = (crests, waves, (waves + WavesAtOnce - 1) / WavesAtOnce * WavesAtOnce);
        Values = new(2 * Pitch * crests);
        var longest = Wave.Along(crests);
        for (var crest = 0; crest < crests; crest++)
        {
            var values = Values.Span[(2 * crest * Pitch)..];
            for (var n = 1; n <= waves; n++)
                (values[Pitch + n - 1], values[n - 1]) = longest[crest * n % crests];
        }
    }

    public int Crests { get; }

    public int Waves { get; }

    /// <summary>The waves, rounded up to whole vectors. A spectrum holds so many real parts, then imaginary ones.</summary>
    public int Pitch { get; }

    public AlignedBuffer<double> Values { get; }
}
