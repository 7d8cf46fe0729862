namespace HardcoreSpins.Analysis.Tests;

/// <summary>Cells and samples at the edge of what the observables and the verdicts can describe.</summary>
public class OddLatticeTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void Stretching_a_ribbon_across_its_wave_changes_only_the_side_by_which_xi_is_divided(int side)
    {
        var square = XiOverL(new(0, 1), Axes.Y, side);
        var stretched = XiOverL(new(0, 8), Axes.Y, side).Scaled(8);

        Simulation.AssertAgrees(square, stretched, precision: 0.03);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    public void A_very_slanted_cell_has_a_positive_correlation_length(int side) =>
        Assert.InRange(XiOverL(new(7, 1), Axes.None, side).Value, 0.01, 1);

    // Every bond of a chain has ⟨s·s′⟩ = sin Δ/Δ. Over half of these samples have none.
    [Fact]
    public void A_sample_without_bonds_adds_nothing_to_the_neighbour_correlation()
    {
        var point = new Point(Model.XY(0.5).On(Geometry.Chain.WithOpen(Axes.X).WithDilution(0.7, 0)), Torus.Line(8));
        var schedule = Schedule.For(point) with { Thermalization = 50 };

        var result = Simulation.Run(new ChainSpec(1, point, schedule), bins: 2, replicas: 100);

        Simulation.AssertAgrees(2 / Math.PI, result.NeighbourCorrelation, precision: 0.02);
    }

    // The square lattice percolates up to a site dilution of 0.4073.
    [Theory]
    [InlineData(0.41, new[] { 0.02, 0.05, 0.08, 0.11, 0.14 }, TransitionKind.Unknown)]
    [InlineData(0.1, new[] { 0.2, 0.48, 0.5, 0.52, 0.54, 0.56 }, TransitionKind.KosterlitzThouless)]
    public void A_diluted_plane_has_a_transition_only_if_it_percolates(double dilution, double[] angles, TransitionKind kind)
    {
        var geometry = Geometry.Square.WithDilution(dilution, 0);
        var results =
            from angle in angles
            from side in new[] { 12, 24 }
            let point = new Point(Model.XY(angle).On(geometry), Torus.Square(side))
            let schedule = Schedule.For(point) with { Thermalization = 30, BinSize = 10 }
            select Simulation.Run(new ChainSpec(1, point, schedule), bins: 4, replicas: 100);

        Assert.Equal(kind, Assert.Single(SweepResults.From([.. results]).Transitions).Kind);
    }

    private static Estimate XiOverL(Position secondEdge, Axes open, int side)
    {
        var geometry = Geometry.OfCell("own", [new(1, 0), secondEdge], [new(0, 0)], Geometry.Square.Bonds).WithOpen(open);
        var point = new Point(Model.XY(0.65).On(geometry), Torus.Square(side));
        return Simulation.Run(new ChainSpec(1, point, Schedule.For(point) with { Thermalization = 100 }), bins: 200)
            .XiOverL.Value;
    }
}
