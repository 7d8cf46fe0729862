namespace HardcoreSpins;

/// <summary>
/// The versions of the default step. A run stores the steps of its listed points, but a search derives its points anew and finds
/// their bins only under the same steps. So a released version never changes, and a better one is added at the end of the list.
/// </summary>
internal static class DefaultStep
{
    /// <summary>
    /// Each takes the arguments of <see cref="StepPlan.For"/>. A run stores the position in this list, counted from 1.
    /// </summary>
    public static IReadOnlyList<Func<Point, Update, int?, StepPlan>> Versions { get; } = [Version1];

    public static Func<Point, Update, int?, StepPlan> Newest => Versions[^1];

    private static StepPlan Version1(Point point, Update update, int? moves)
    {
        var plan = update == Update.Hybrid ? HybridTuning.For(point) : new(PapersMoves(point.Sites));
        return plan with { Moves = moves ?? plan.Moves, SinglePrecision = SuitsSinglePrecision(point) };
    }

    // The neighbour correlation scatters by about (Δ/π)²/√V. Single precision adds 10⁻⁶ to that, which must not widen its error.
    private static bool SuitsSinglePrecision(Point point)
    {
        var delta = point.Model.DeltaOverPi;
        var scattersEnough = delta >= 0.02 && delta * delta >= 5e-6 * Math.Sqrt(point.Sites);
        return scattersEnough && Kernel.For(point).CanMeasureInSinglePrecision(point.Model);
    }

    // round(8·√(L/8)), with L = √V for any shape and lattice.
    private static int PapersMoves(int sites) => (int)Math.Round(Math.Sqrt(8 * Math.Sqrt(sites)));
}
