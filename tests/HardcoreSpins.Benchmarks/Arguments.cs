namespace HardcoreSpins.Benchmarks;

internal static class Arguments
{
    /// <summary>
    /// <c>0.56:64</c> is XY at Δ = 0.56π and L = 64; <c>16,9:64</c> is (N, p′) = (16, 9). After more colons may follow a lattice,
    /// a number of components and <c>exclusion</c>. <c>diluted</c> takes a tenth of the bonds, and <c>random</c> is a random
    /// graph of degree 3.
    /// </summary>
    public static Point Point(string text)
    {
        var parts = text.Split(':');
        var geometry = parts.Select(Geometry.Named).FirstOrDefault(named => named is not null) ?? Geometry.Square;
        if (parts.Contains("random"))
            geometry = Geometry.RandomRegular(3);
        if (parts.Contains("diluted"))
            geometry = geometry.WithDilution(sites: 0, bonds: 0.1);
        var components = parts.Skip(2).Where(part => char.IsDigit(part[0])).Select(int.Parse).FirstOrDefault(2);
        Sense? sense = parts.Contains("exclusion") ? Sense.Exclusion : null;
        var model = parts[0].Split(',') is [var n, var pPrime]
            ? Model.Clock(int.Parse(n, null), int.Parse(pPrime, null), sense)
            : Model.Vector(components, double.Parse(parts[0], null), sense ?? Sense.Inclusion);
        return new(model.On(geometry), geometry.TorusOf(int.Parse(parts[1], null)));
    }

    /// <summary>
    /// An update's name, or <c>1,6,2</c> for a step's moves, aimed moves and sweeps; <c>,c</c> adds cluster estimators.
    /// </summary>
    public static StepPlan Plan(Point point, string text)
    {
        if (text.Split(',') is not [var moves, var aimed, var sweeps, .. var rest])
            return StepPlan.For(point, Enum.Parse<Update>(text, ignoreCase: true));
        return StepPlan.For(point, Update.Hybrid, int.Parse(moves, null)) with
        {
            AimedMoves = int.Parse(aimed, null),
            Sweeps = int.Parse(sweeps, null),
            ClusterEstimators = rest is ["c"],
        };
    }
}
