namespace HardcoreSpins;

/// <summary>A wave's phase at one site, or a sum of such phases.</summary>
internal readonly record struct Wave(double Sin, double Cos)
{
    public static Wave OfTurns(double turns)
    {
        var (sin, cos) = Trig.SinCosOfTurns(turns);
        return new(sin, cos);
    }

    /// <summary>The longest wave that fits a side, at each of its sites.</summary>
    public static Wave[] Along(int side) => [.. Enumerable.Range(0, side).Select(site => OfTurns((double)site / side))];
}
