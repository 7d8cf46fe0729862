namespace HardcoreSpins.Analysis.Tests;

internal static class Coverage
{
    private const double Expected = 0.6827;

    /// <summary>Fails unless 68% of the estimates lie within one error of the truth, to 3.5 binomial standard errors.</summary>
    public static void AssertHonest(IEnumerable<Estimate?> estimates, double exact, string what)
    {
        Estimate[] all = [.. estimates.Select(estimate => estimate!.Value)];
        var covered = all.Count(estimate => Math.Abs(estimate.Value - exact) <= estimate.Error) / (double)all.Length;
        var report = $"{what}: {covered:P1} of {all.Length} within one error";
        TestContext.Current.TestOutputHelper?.WriteLine(report);
        Assert.True(Math.Abs(covered - Expected) <= 3.5 * Math.Sqrt(Expected * (1 - Expected) / all.Length), report);
    }
}
