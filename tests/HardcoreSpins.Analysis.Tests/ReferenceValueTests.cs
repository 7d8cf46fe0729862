using System.Text.Json;

namespace HardcoreSpins.Analysis.Tests;

/// <summary>Both updates and both estimators against programs that share no code with this one.</summary>
public class ReferenceValueTests
{
    // Some 700 comparisons are made, and one in 16,000 lies beyond four errors by chance.
    private const double Tolerance = 4;

    [Theory]
    [MemberData(nameof(Rows), "enumeration")]
    public void Runs_agree_with_the_enumeration(int row) => Compare(Reference.Read("enumeration")[row], bins: 1500);

    [Theory]
    [MemberData(nameof(Rows), "monte-carlo")]
    public void Runs_agree_with_the_floating_point_program(int row) => Compare(Reference.Read("monte-carlo")[row], bins: 200);

    [Theory]
    [MemberData(nameof(Rows), "lattices")]
    public void Runs_on_every_lattice_agree_or_are_frustrated_clock_models_and_flagged(int index)
    {
        var row = Reference.Read("lattices")[index];
        var point = Reference.PointOf(row);
        Schedule[] schedules =
        [
            Schedule.For(point, Update.Reflect), Schedule.For(point, Update.Hybrid),
            new(Update.Hybrid, new(Moves: 4, Sweeps: 1, ClusterEstimators: true, AimedMoves: 2)),
        ];
        foreach (var schedule in schedules)
        {
            var isDoubted = point.Model is { IsFrustrated: true, IsClock: true };
            var result = isDoubted ? Simulation.Run(new ChainSpec(1, point, schedule), 10) : Compare(row, point, schedule, 400);
            Assert.Equal(isDoubted, result.Flags.HasFlag(Warnings.NotErgodic));
        }
    }

    // At such N hardly any plain move changes the heights, and sweeps alone do not reach all of them.
    [Theory]
    [InlineData(65_535)]
    [InlineData(1_000_001)]
    public void The_default_update_finds_the_stiffness_of_three_colourings_at_a_huge_N(int n)
    {
        var result = Simulation.Run(Model.Clock(n, 2), Torus.Square(24), Measure.Heights, steps: 20_000);
        Simulation.AssertAgrees(3, result[Observables.EtaHeight]?.Scaled((double)n * n), precision: 0.03);
    }

    public static TheoryData<int> Rows(string name) => Reference.Rows(name);

    private static void Compare(JsonElement row, int bins)
    {
        var (model, size) = (Reference.ModelOf(row), Torus.Square(row.GetProperty("L").GetInt32()));
        Point point = new(model, size);
        Compare(row, point, Schedule.For(point, Update.Reflect), bins);
        Compare(row, point, Schedule.For(point, Update.Hybrid), 2 * bins);
        if (size.Length <= 32)
        {
            Compare(row, point, new(Update.Hybrid, new(Moves: 4, Sweeps: 1, ClusterEstimators: true)), bins);
            Compare(row, point, new(Update.Hybrid, new(Moves: 1, AimedMoves: 8)), bins);
        }

        // Staggered, an exclusion model of XY spins or of even N has the inclusion model's values.
        if (size.IsBipartite && model.N % 2 is null or 0)
        {
            var twin = model.N is { } n
                ? Model.Clock(n, model.PPrime.Value, Sense.Exclusion)
                : Model.XY(model.DeltaOverPi, Sense.Exclusion);
            var excluding = new Point(twin, size);
            Compare(row, excluding, Schedule.For(excluding, Update.Reflect), bins / 2);
            Compare(row, excluding, Schedule.For(excluding, Update.Hybrid), bins);
        }
    }

    private static PointResult Compare(JsonElement row, Point point, Schedule schedule, int bins)
    {
        schedule = schedule with { Thermalization = 2000 };
        var chain = new Chain(new(1, point, schedule));
        var accumulator = new PointAccumulator(point, schedule);
        for (var bin = 0; bin < bins; bin++)
            accumulator.Add(0, chain.RunBin());

        foreach (var name in Observables.Standard.Where(name => row.TryGetProperty(name, out _)))
        {
            var cell = row.GetProperty(name);
            var (expected, theirError) = cell.ValueKind == JsonValueKind.Array
                ? (cell[0].GetDouble(), cell[1].GetDouble())
                : (cell.GetDouble(), 1e-11 * cell.GetDouble());
            var ours = accumulator.Result[name].Value;
            Assert.True(
                Math.Abs(ours.Value - expected) <= Tolerance * double.Hypot(ours.Error.Value, theirError),
                $"{point}, {schedule.Step}: {name} is {ours}, not {expected} ± {theirError}");
        }
        return accumulator.Result;
    }
}
