namespace HardcoreSpins.Testing;

internal static class Allocation
{
    private const int Attempts = 5;

    /// <summary>
    /// Fails if the work allocates more bytes than the limit. The runtime also charges a thread for its own one-off needs,
    /// such as a larger cache of casts while it compiles. Those do not recur, whereas the work's own bytes do in every attempt.
    /// </summary>
    /// <param name="prepare">Sets the work up afresh, outside the count.</param>
    public static void AssertAtMost(long limit, Func<Action> prepare)
    {
        var counts = new List<long>();
        while (counts.Count < Attempts)
        {
            var work = prepare();
            var before = GC.GetAllocatedBytesForCurrentThread();
            work();
            counts.Add(GC.GetAllocatedBytesForCurrentThread() - before);
            if (counts[^1] <= limit)
                return;
        }
        Assert.Fail($"The work may allocate {limit} bytes, but its attempts took {string.Join(", ", counts)}.");
    }
}
