namespace HardcoreSpins;

/// <summary>The work between two measurements. The counts are fixed: a count that depended on the clusters would bias averages.</summary>
/// <param name="Moves">Reflect moves.</param>
/// <param name="Sweeps">Overrelaxation sweeps, spread evenly between the moves.</param>
/// <param name="ClusterEstimators">Whether χ and F come from the clusters instead of the magnetisation.</param>
public sealed record StepPlan(int Moves, int Sweeps = 0, bool ClusterEstimators = false)
{
    /// <summary>The default step of an update, which depends on the model and the size alone.</summary>
    /// <param name="moves">Replaces the default number of moves.</param>
    public static StepPlan For(Point point, Update update, int? moves = null)
    {
        var papersMoves = PapersMoves(point.Size);
        var plan = update == Update.Hybrid ? HybridTuning.For(point, papersMoves) : new(papersMoves);
        return plan with { Moves = moves ?? plan.Moves };
    }

    // round(8·√(L/8)), with L = √V on a rectangle.
    private static int PapersMoves(Torus size) => (int)Math.Round(Math.Sqrt(8 * Math.Sqrt(size.Sites)));
}
