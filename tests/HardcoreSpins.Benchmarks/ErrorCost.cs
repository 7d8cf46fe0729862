namespace HardcoreSpins.Benchmarks;

/// <summary>CPU time × (relative error)², which is the price of an error bar.</summary>
internal static class ErrorCost
{
    /// <summary>
    /// The baseline measures nothing, and is charged nothing for it. Its error is that of our reflect chain, which is the
    /// same Markov chain on the paper's schedule.
    /// </summary>
    public static void PrintAgainstBaseline(Point[] points)
    {
        Console.WriteLine("| Point | Baseline, s | hybrid, s | Ratio |");
        foreach (var point in points)
        {
            Trial reflect = new(point, Update.Reflect), hybrid = new(point, Update.Hybrid);
            while (reflect.Bins < 100_000)
                reflect.AddBin();
            var (perSpin, perBin) = Baseline.Beside(point, seconds: 10, hybrid.AddBin);
            double theirs = 1e-9 * perSpin * reflect.SpinsPerBin * reflect.ChiVariance, ours = 1e-9 * perBin * hybrid.ChiVariance;
            Console.WriteLine($"| {point} | {theirs:0.00e0} | {ours:0.00e0} | {theirs / ours:0.0} |");
        }
    }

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
        double chi = speed * other.ChiVariance / trial.ChiVariance, xi = speed * other.RatioVariance / trial.RatioVariance;
        var (plan, estimators) = (trial.Plan, trial.Plan.ClusterEstimators ? "cluster" : "plain");
        Console.WriteLine($"| {point} | {plan.Moves} | {plan.AimedMoves} | {plan.Sweeps} | {estimators} | {chi:G3} | {xi:G3} |");
    }
}
