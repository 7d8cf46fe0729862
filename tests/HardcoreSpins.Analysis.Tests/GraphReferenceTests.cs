using System.Text.Json;

namespace HardcoreSpins.Analysis.Tests;

/// <summary>Users' lattices, open boundaries, dilution and graphs, against a program that shares no code with this one.</summary>
public class GraphReferenceTests
{
    // Some 280 comparisons are made, and one in 16,000 lies beyond four errors by chance.
    private const double Tolerance = 4;
    private const int Samples = 300;

    public static TheoryData<int> Rows => Reference.Rows("graphs");

    [Theory]
    [MemberData(nameof(Rows))]
    public void Both_updates_and_the_cluster_estimators_agree(int index)
    {
        var row = Reference.Read("graphs")[index];
        var point = Reference.PointOfSweepModel(row.GetProperty("model"));
        Schedule[] schedules =
        [
            Schedule.For(point, Update.Reflect), Schedule.For(point, Update.Hybrid),
            new(Update.Hybrid, new(Moves: 4, Sweeps: 1, ClusterEstimators: true, AimedMoves: 2)),
        ];

        Assert.Equal(row.GetProperty("sites").GetInt32(), point.Sites);
        foreach (var schedule in schedules)
        {
            var result = Run(point, schedule with { Thermalization = 200 });

            // The two frustrated cases agree as well, but nothing proves that their moves reach every configuration.
            Assert.Equal(point.Model.IsFrustrated, result.Flags.HasFlag(Warnings.NotErgodic));
            foreach (var name in Observables.Standard.Where(name => row.TryGetProperty(name, out _)))
                Compare(row.GetProperty(name), result[name].Value, $"{point}, {schedule.Step}: {name}");
        }
    }

    private static PointResult Run(Point point, Schedule schedule)
    {
        var (replicas, bins) = point.Model.Geometry.HasDisorder ? (Samples, 1) : (1, 400);
        var accumulator = new PointAccumulator(point, schedule, bins, replicas);
        for (var replica = 0; replica < replicas; replica++)
        {
            var chain = new Chain(new(1, point, schedule, replica));
            for (var bin = 0; bin < bins; bin++)
                accumulator.Add(replica, chain.RunBin());
        }
        return accumulator.Result;
    }

    private static void Compare(JsonElement cell, Estimate ours, string what)
    {
        var (expected, theirError) =
            cell.ValueKind == JsonValueKind.Array ? (cell[0].GetDouble(), cell[1].GetDouble()) : (cell.GetDouble(), 0);

        // The exact values have ten digits.
        var error = double.Hypot(ours.Error.Value, theirError + 1e-9 * expected);
        Assert.True(Math.Abs(ours.Value - expected) <= Tolerance * error, $"{what} is {ours}, not {expected} ± {theirError}");
        Assert.True(error < 0.04 * expected, $"{what} has too large an error to tell: {ours}");
    }
}
