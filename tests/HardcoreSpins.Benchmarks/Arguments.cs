namespace HardcoreSpins.Benchmarks;

internal static class Arguments
{
    /// <summary><c>0.56:64</c> is XY at Δ = 0.56π and L = 64; <c>16,9:64</c> is (N, p′) = (16, 9).</summary>
    public static Point Point(string text)
    {
        var parts = text.Split(':');
        var model = parts[0].Split(',') is [var n, var pPrime]
            ? Model.Clock(int.Parse(n, null), int.Parse(pPrime, null))
            : Model.XY(double.Parse(parts[0], null));
        return new(model, Torus.Square(int.Parse(parts[1], null)));
    }

    /// <summary>
    /// An update's name, or <c>1,6,2</c> for a step's moves, aimed moves and sweeps; <c>,c</c> adds cluster estimators.
    /// </summary>
    public static StepPlan Plan(Point point, string text) => text.Split(',') is [var moves, var aimed, var sweeps, .. var rest]
        ? new(int.Parse(moves, null), int.Parse(sweeps, null), ClusterEstimators: rest is ["c"], int.Parse(aimed, null))
        : StepPlan.For(point, Enum.Parse<Update>(text, ignoreCase: true));
}
