namespace HardcoreSpins;

/// <summary>
/// Where the height measurement keeps its numbers. Heights are in turns, with the tilt of the windings removed.
/// </summary>
internal readonly struct HeightSlots(Point point)
{
    public const int WindingXSquared = 0;
    public const int WindingYSquared = 1;
    public const int FirstSlopePower = 2;

    private const int MaxModes = 32;

    /// <summary>The wave numbers are k = 2πn/L for n from 1 to this.</summary>
    public int Modes => Math.Min(point.Size.Length / 2, MaxModes);

    /// <summary>
    /// Whether three directions are kept apart. That is for a lattice whose stiffness may depend on the direction, on a torus of
    /// equal sides.
    /// </summary>
    public bool HasThreeDirections => point.Size.IsSquare && !TorusFrame.ExistsFor(point.Model.Geometry);

    /// <summary>The turns along each side of the third direction's wave. Of the two diagonals it has the longer waves.</summary>
    public (int X, int Y) DiagonalWave
    {
        get
        {
            var edges = point.Model.Geometry.CellVectors;
            return CellAlgebra.Dot(edges[0], edges[1]) < 0 ? (1, -1) : (1, 1);
        }
    }

    /// <summary>
    /// k̂²S(k) along the length, with k̂ = 2 sin(k/2). It is the mean of both axes where they and the sides are alike.
    /// </summary>
    public Range SlopePower => FirstSlopePower..(FirstSlopePower + Modes);

    /// <summary>(h(r) − h(0))² along the length, for r from 1 to L/2.</summary>
    public Range Correlation => After(SlopePower, ColumnSample.Distances(point.Size));

    /// <summary>Only if it <see cref="HasThreeDirections"/>.</summary>
    public Range SlopePowerAlongX => After(Correlation, Modes);

    /// <summary>Only if it <see cref="HasThreeDirections"/>.</summary>
    public Range SlopePowerDiagonal => After(SlopePowerAlongX, Modes);

    public SlotGroup[] Groups
    {
        get
        {
            SlotGroup[] everywhere =
            [
                SlotGroup.Single("winding_x_squared"),
                SlotGroup.Single("winding_y_squared"),
                SlotGroup.Series("slope_power_n", Modes),
                SlotGroup.Series("height_difference_squared_r", ColumnSample.Distances(point.Size)),
            ];
            return HasThreeDirections
                ? [.. everywhere, SlotGroup.Series("slope_power_x_n", Modes), SlotGroup.Series("slope_power_diagonal_n", Modes)]
                : everywhere;
        }
    }

    private static Range After(Range earlier, int slots) => earlier.End..(earlier.End.Value + slots);
}
