namespace HardcoreSpins.Benchmarks;

/// <summary>CPU time × (relative error)², which is the price of an error bar.</summary>
internal static class ErrorCost
{
    public static void PrintAgainstReflect(Point[] points)
    {
        Console.WriteLine("| Point | Moves | Aimed | Sweeps | Estimators | Gain for χ | Gain for ξ |");
        foreach (var point in points)
        {
            Trial reflect = new(point, Update.Reflect), hybrid = new(point, Update.Hybrid);
            Trial.Alternate([reflect, hybrid], seconds: Math.Clamp(point.Sites / 8000.0, 0.5, 6));
            PrintGain(point, hybrid, reflect);
        }
    }

    /// <summary>The tool behind the hybrid schedule: each plan's gain over the first.</summary>
    public static void PrintPlans(Point point, double seconds, string[] plans)
    {
        Trial[] trials = [.. plans.Select(plan => new Trial(point, Arguments.Plan(point, plan)))];
        Trial.Alternate(trials, seconds);
        foreach (var trial in trials[1..])
            PrintGain(point, trial, trials[0]);
    }

    private static void PrintGain(Point point, Trial trial, Trial other)
    {
        var speed = other.SecondsPerBin / trial.SecondsPerBin;
        var chi = speed * other.ChiVariance / trial.ChiVariance;
        var xi = speed * other.RatioVariance / trial.RatioVariance;
        var plan = trial.Plan;
        var estimators = trial.Plan.ClusterEstimators ? "cluster" : "plain";
        Console.WriteLine($"| {point} | {plan.Moves} | {plan.AimedMoves} | {plan.Sweeps} | {estimators} | {chi:G3} | {xi:G3} |");
    }
}
