using System.Globalization;
using HardcoreSpins.Analysis;

namespace HardcoreSpins.Sweeps;

/// <summary>A model whose angles are to be found: its goal, and how to simulate whatever point it chooses.</summary>
/// <param name="Settings">The schedule of every point, but for its step, which depends on the point.</param>
internal sealed record SweepSearch(SearchGoal Goal, Schedule Settings)
{
    /// <summary>Its rounds so far. A sweep file alone gives the first.</summary>
    public SearchTrail Trail { get => field ??= Search.First(Goal); init; }

    /// <summary>Gives each point its step. It is the newest version, unless the search's run has stored another.</summary>
    public Func<Point, Update, int?, StepPlan> StepRule { get; init; } = DefaultStep.Newest;

    public IEnumerable<SweepPoint> Points => Trail.Asked.Select(asked => PointFor(asked.Key, asked.Value));

    /// <summary>
    /// The point of a chain that this search could ask for, or null if it never could. A node may hear of a chain, or be given
    /// it, before it has the bins from which that round follows.
    /// </summary>
    public SweepPoint? PointOf(ChainId chain)
    {
        // A point's key ends with its angle and its sides, as in xy/inclusion/0.555/64x64.
        if (!ChainNames.IsSought(chain.Point) || chain.PointKey().Split('/') is not [.., var angle, var sides])
            return null;
        if (!double.TryParse(angle, CultureInfo.InvariantCulture, out var delta))
            return null;
        if (delta is not (>= Model.MinDeltaOverPi and <= 1))
            return null;
        if (!int.TryParse(sides.Split('x')[0], CultureInfo.InvariantCulture, out var size) || !Goal.Sizes.Contains(size))
            return null;

        // The rest of the name, with its hash of the schedule, must be what this search would give that point.
        var point = PointFor(Goal.ExactlyAt(delta, size), new Effort(Bins: 0, Math.Max(Goal.Replicas, chain.Replica + 1)));
        return point.ChainOf(chain.Replica) == chain ? point : null;
    }

    public SweepPoint PointFor(Point point, Effort effort)
    {
        var schedule = Settings with { Step = StepRule(point, Settings.Update, Settings.MovesPerStep) };
        return new(point, schedule, effort.Bins, effort.Replicas) { IsSought = true };
    }

    public override string ToString() => $"the search of {Goal.System}";
}
