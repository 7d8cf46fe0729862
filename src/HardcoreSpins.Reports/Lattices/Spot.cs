namespace HardcoreSpins.Reports;

/// <summary>A place in the plane of a lattice's picture, with y upwards, in any unit.</summary>
internal readonly record struct Spot(double X, double Y)
{
    public double Length => Math.Sqrt(X * X + Y * Y);

    public static Spot operator +(Spot a, Spot b) => new(a.X + b.X, a.Y + b.Y);

    public static Spot operator -(Spot a, Spot b) => new(a.X - b.X, a.Y - b.Y);

    public static Spot operator *(double factor, Spot spot) => new(factor * spot.X, factor * spot.Y);

    public double Dot(Spot other) => X * other.X + Y * other.Y;

    /// <summary>The median over the spots of the distance to the nearest other. It is 1 where there is no other.</summary>
    /// <param name="among">Where to look for the others, if not among the spots themselves.</param>
    public static double TypicalSpacing(IReadOnlyList<Spot> spots, IReadOnlyList<Spot>? among = null)
    {
        return spots.Select(NearestDistance).Order().ElementAt(spots.Count / 2);

        double NearestDistance(Spot spot) =>
            (among ?? spots).Select(other => (other - spot).Length).Where(distance => distance > 0).DefaultIfEmpty(1).Min();
    }
}
