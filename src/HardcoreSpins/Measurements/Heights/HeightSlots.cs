namespace HardcoreSpins;

/// <summary>
/// Where the height measurement keeps its numbers. Heights are in turns, with the tilt of the windings removed.
/// </summary>
internal readonly record struct HeightSlots(Torus Size)
{
    public const int WindingXSquared = 0;
    public const int WindingYSquared = 1;
    public const int FirstSlopePower = 2;

    private const int MaxModes = 32;

    /// <summary>The wave numbers are k = 2πn/L for n from 1 to this.</summary>
    public int Modes => Math.Min(Size.Length / 2, MaxModes);

    /// <summary>k̂²S(k), with k̂ = 2 sin(k/2): along the length, and on a square torus the mean of both axes.</summary>
    public Range SlopePower => FirstSlopePower..(FirstSlopePower + Modes);

    /// <summary>(h(r) − h(0))² along the length, for r from 1 to L/2.</summary>
    public Range Correlation => SlopePower.End..Count;

    public int Count => FirstSlopePower + Modes + ColumnSample.Distances(Size);
}
