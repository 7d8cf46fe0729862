namespace HardcoreSpins;

/// <summary>The three spectra of <see cref="GradientMeasurement"/>, in the order of their slots.</summary>
internal enum GradientPart
{
    Longitudinal,
    Transverse,
    Cross,
}

/// <summary>
/// Where <see cref="GradientMeasurement"/> keeps its numbers. Each spectrum has a slot for the waves n = 1, 2, ….
/// </summary>
internal readonly struct GradientSlots(Point point)
{
    private const int MostWaves = 64;
    private const int CellsInShortestWave = 4;

    public int Waves { get; } = Math.Clamp(point.Size.Length / CellsInShortestWave, 1, MostWaves);

    public int Count => 3 * Waves;

    /// <summary>The slot of one spectrum at the wave that fits n times into the length.</summary>
    public int Of(GradientPart part, int n) => (int)part * Waves + n - 1;

    /// <summary>The k of that wave, with the cell's edge as the unit.</summary>
    public double WaveNumber(int n) => Math.Tau * n / (point.Size.Length * TorusFrame.Of(point.Model.Geometry).Area);
}
