namespace HardcoreSpins;

/// <summary>Some of a cell's edges: the first, the second and the third.</summary>
[Flags]
public enum Axes
{
    None = 0,
    X = 1,
    Y = 2,
    Z = 4,
}
