namespace HardcoreSpins;

/// <summary>
/// The slots of <see cref="Measure.Gradients"/>: the longitudinal, the transverse and the cross spectrum, one after the other.
/// Each has a slot for the waves n = 1, 2, ….
/// </summary>
internal readonly struct GradientSlots(Point point)
{
    private const int MostWaves = 64;

    /// <summary>The shortest is four cells long.</summary>
    public int Waves { get; } = Math.Clamp(point.Size.Length / 4, 1, MostWaves);

    public int Count => 3 * Waves;

    /// <summary>The k of the wave that fits n times into the length, with the cell's edge as the unit.</summary>
    public double WaveNumber(int n) => Math.Tau * n / (point.Size.Length * point.Model.Geometry.CellArea);
}
