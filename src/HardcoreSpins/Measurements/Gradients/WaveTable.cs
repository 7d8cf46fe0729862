namespace HardcoreSpins;

/// <summary>
/// The cosines and sines of the longest waves that fit a side. A crest is a line of cells that have the same phase, and each
/// crest has first the cosines of all waves, then their sines.
/// </summary>
internal sealed class WaveTable
{
    /// <summary>A <see cref="Profile"/> takes two of the widest vectors at a time.</summary>
    public const int WavesAtOnce = 16;

    public WaveTable(int crests, int waves)
    {
        Crests = crests;
        Waves = waves;
        Pitch = (waves + WavesAtOnce - 1) / WavesAtOnce * WavesAtOnce;
        Values = new(2 * Pitch * crests);
        var longest = Wave.Along(crests);
        for (var crest = 0; crest < crests; crest++)
        {
            var values = Values.Span[(2 * crest * Pitch)..];
            for (var n = 1; n <= waves; n++)
            {
                var (sin, cos) = longest[crest * n % crests];
                values[n - 1] = cos;
                values[Pitch + n - 1] = sin;
            }
        }
    }

    public int Crests { get; }

    public int Waves { get; }

    /// <summary>The waves, rounded up to whole vectors. A spectrum holds so many real parts, then imaginary ones.</summary>
    public int Pitch { get; }

    public AlignedBuffer<double> Values { get; }
}
