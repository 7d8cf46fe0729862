namespace HardcoreSpins;

/// <summary>The work between two measurements. The counts are fixed: a count that depended on the clusters would bias averages.</summary>
/// <param name="Moves">Reflect moves.</param>
/// <param name="Sweeps">Overrelaxation sweeps, spread evenly between the moves.</param>
/// <param name="ClusterEstimators">Whether χ and F come from the clusters instead of the magnetisation.</param>
public sealed record StepPlan(int Moves, int Sweeps = 0, bool ClusterEstimators = false)
{
    public static StepPlan For(Point point, Update update, int? moves = null) =>
        new(moves ?? PapersMoves(point.Size), update == Update.Hybrid ? 4 : 0);

    // round(8·√(L/8)), with L = √V on a rectangle.
    private static int PapersMoves(Torus size) => (int)Math.Round(Math.Sqrt(8 * Math.Sqrt(size.Sites)));
}
