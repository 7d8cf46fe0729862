using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports.Tests;

public class EntropyFigureTests
{
    [Fact]
    public void The_equation_of_state_shows_the_pressure_and_its_product_with_the_angle_in_radians()
    {
        var points = from delta in new[] { 0.25, 0.5 }
                     from size in new[] { 8, 16 }
                     select Gallery.Result(delta, size, Observables.Pressure, 1 / (Math.PI * delta), 0.01);

        var figure = SweepFigures.Of(SweepResults.From(points)).Single(figure => figure.Name == "equation-of-state");

        Assert.Equal(["L = 8", "L = 16"], figure.Panels[0].Series.Select(series => series.Label));
        Assert.Equal(4 / Math.PI, figure.Panels[0].Marks.First().Y, 1e-12);
        Assert.All(figure.Panels[1].Marks, mark => Assert.Equal(1, mark.Y, 1e-12));
    }

    [Fact]
    public void The_entropy_is_shown_for_each_size_and_for_the_infinite_lattice()
    {
        var points = from delta in new[] { 0.25, 0.5 }
                     from size in new[] { 8, 16, 32 }
                     select Gallery.Result(delta, size, Observables.Entropy, Math.Log(delta) + 2.0 / (size * size), 1e-4);

        var figures = SweepFigures.Of(SweepResults.From(points));

        var againstDelta = figures.Single(figure => figure.Name == "entropy");
        Assert.Equal(Math.Log(0.25), againstDelta.Panels[0].Series.Single(series => series.Label == "L = ∞").Marks[0].Y, 1e-9);
        Assert.Contains("L = ∞", Gallery.Texts(againstDelta));
        var againstSize = figures.Single(figure => figure.Name == "entropy-sizes");
        Assert.All(againstSize.Panels[0].Marks, mark => Assert.Equal(2 / (mark.X * mark.X), mark.Y, 1e-9));
    }

    [Fact]
    public void Frustrated_clock_models_are_shown_although_their_own_moves_are_doubted()
    {
        var points =
            from n in new[] { 4, 5 }
            let model = Model.Clock(n, n - 1, Sense.Exclusion).On(Geometry.Triangular)
            select new PointResult(new(model, Torus.Square(6)), 100)
            {
                Estimates = new Dictionary<string, Estimate> { [Observables.Entropy] = new(n / 10.0, 0.001) },
                Flags = Warnings.NotErgodic,
            };

        var figure = SweepFigures.Of(SweepResults.From(points)).Single(figure => figure.Name == "entropy-triangular-xy-exclusion");

        Assert.Equal([0.4, 0.5], figure.Panels[0].Marks.Select(mark => mark.Y));
        Assert.Empty(figure.Warning);
    }
}
