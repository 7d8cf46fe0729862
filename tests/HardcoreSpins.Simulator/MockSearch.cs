using HardcoreSpins.Analysis;

namespace HardcoreSpins.Simulator;

/// <summary>
/// In place of a search's fits, which simulated bins cannot feed. Each round hangs on every bit of the earlier ones, so one
/// wrong bin sends a node another way. The follower that derives the rounds is the real one.
/// </summary>
internal static class MockSearch
{
    /// <summary>A model for a sweep file. Its error stands for the number of rounds, and a bin takes about a second.</summary>
    public static string Model(int rounds) => FormattableString.Invariant($$"""
        models += { components = 3, sizes = [8, 10], bins = 2, bin-size = 100000, replicas = 1
                    delta { find = transition, from = 0.4pi, to = 0.41pi, error = {{rounds}}pi } }
        """);

    public static SearchFollower Follower(ChainStore store, SweepSearch search) => new(store, search, now => Next(store, now));

    private static SearchTrail Next(ChainStore store, SweepSearch search)
    {
        var (trail, goal) = (search.Trail, search.Goal);
        if (trail.Rounds.Count >= goal.Error)
            return trail.Ended(SearchOutcome.Found, "it has had its rounds");
        var digests =
            from point in search.Points
            from chain in Enumerable.Range(0, point.Replicas).Select(point.ChainOf)
            select store.Read(chain, store[chain].Generation, point.Bins - 1)!.DigestAt(point.Bins);
        var random = new Random((int)digests.Aggregate((all, one) => 31 * all + one));

        // A new point, a longer one and one with a further replica.
        var (longer, wider) = (Any(), Any());
        (Point Point, Effort Effort)[] wanted =
        [
            (goal.PointAt(0.5 + random.Next(100_000) * 1e-6, goal.Sizes[random.Next(2)]), new(Bins: 2, Replicas: 1)),
            (longer.Key, longer.Value with { Bins = longer.Value.Bins + 1 + random.Next(3) }),
            (wider.Key, wider.Value with { Replicas = wider.Value.Replicas + 1 }),
        ];
        return trail.Asking(wanted.DistinctBy(one => one.Point), "chooses by the digests");

        KeyValuePair<Point, Effort> Any() => trail.Asked.ElementAt(random.Next(trail.Asked.Count));
    }
}
