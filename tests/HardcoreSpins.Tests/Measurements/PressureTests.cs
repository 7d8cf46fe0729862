using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

/// <summary>The estimate from one configuration. The tests of the analysis hold its mean against exact values.</summary>
public class PressureTests
{
    [Fact]
    public void XY_spins_give_the_arcs_that_a_plain_search_finds_with_the_same_bits_on_every_instruction_set()
    {
        var points = Enumerable.Range(0, 400).Select(AnyLattice.RandomPoint).Where(point => point.Model.IsXY)
            .Concat(Geometry.All.Select(geometry => new Point(Model.XY(0.85).On(geometry), geometry.TorusOf(4))))
            .Append(new(Model.XY(0.9).On(Star(leaves: 30)), Torus.Line(31)));
        HashSet<(Type Estimator, bool HasMask, bool HasSeveralArcs)> seen = [];
        foreach (var point in points.Where(point => point.Sites <= 1000))
        {
            var lattice = AnyLattice.Stirred(Kernel.For(point), new(point, new(Seed: 3)), LatticeFactory.Best);
            var (expected, mostArcs) = PlainPressure(lattice);

            double[] found = [.. KernelCases.Variants.Select(set => PressureEstimator.For(lattice, set).Estimate(lattice))];

            Assert.Equal(expected, found[0], 1e-5 * expected);
            Assert.Single(found.Distinct());
            seen.Add((PressureEstimator.For(lattice, LatticeFactory.Best).GetType(), lattice.Mask is not null, mostArcs > 1));
        }
        Assert.Equal(2 * 2 * 2, seen.Count);
    }

    [Theory]
    [InlineData(3, 0.4)]
    [InlineData(3, 0.8)]
    [InlineData(4, 0.65)]
    public void Vector_spins_give_what_a_walk_along_each_meridian_finds(int components, double deltaOverPi)
    {
        var point = new Point(Model.Vector(components, deltaOverPi).On(Geometry.Cubic), Torus.Cube(3));
        var chain = new Chain(new(1, point, Schedule.For(point) with { Thermalization = 30, BinSize = 1 }));
        chain.RunBin();
        var lattice = chain.Lattice;

        // All sites have as many neighbours, so the lower end of each bond moves.
        var expected = lattice.Graph.Bonds().Sum(bond => PlainDensityAtEdge(lattice, bond.Site, bond.Other)) / point.Sites;

        Assert.Equal(expected, PressureEstimator.For(lattice, LatticeFactory.Best).Estimate(lattice), 1e-3 * expected);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void An_aligned_start_gives_a_finite_pressure(int components)
    {
        var point = new Point(Model.Vector(components, 0.3), Torus.Square(4));
        var random = RandomStream.Named("aligned");
        var lattice = Lattice.Create(point, Start.Aligned, ref random);

        Assert.True(double.IsFinite(PressureEstimator.For(lattice, LatticeFactory.Best).Estimate(lattice)));
    }

    [Fact]
    public void Clock_spins_are_told_to_measure_the_entropy_instead() =>
        Assert.Contains("measure its entropy", PressureMeasurement.Definition.Refusal(Model.Clock(3, 2)));

    private static Geometry Star(int leaves) =>
        Geometry.OfGraph("star", leaves + 1, [.. Enumerable.Range(1, leaves).Select(leaf => (0, leaf))]);

    private static double PlainDensityAtEdge(Lattice lattice, int site, int poleSite)
    {
        const int Steps = 10_000;
        var components = lattice.Point.Model.Components;
        var delta = Math.PI * lattice.Point.Model.DeltaOverPi;
        var spin = SpinOf(site);
        var pole = SpinOf(poleSite);
        double[][] others = [.. lattice.Graph.NeighboursOf(site).ToArray().Except([poleSite]).Select(SpinOf)];
        var ownAngle = Math.Acos(UnitVectors.Dot(spin, pole));
        var integral = Enumerable.Range(0, Steps).Select(step => (step + 0.5) * delta / Steps).Where(IsAllowed)
            .Sum(angle => F(angle) * Density(angle) * delta / Steps);
        return IsAllowed(delta) ? Density(delta) * F(ownAngle) / integral : 0;

        double[] SpinOf(int number) => lattice.Spin(number % lattice.Sites.Width, number / lattice.Sites.Width);
        double Density(double angle) => Math.Pow(Math.Sin(angle), components - 2);
        bool IsAllowed(double angle) => others.All(other =>
            Math.Sin(ownAngle - angle) * UnitVectors.Dot(pole, other) + Math.Sin(angle) * UnitVectors.Dot(spin, other)
            > Math.Cos(delta) * Math.Sin(ownAngle));
        double F(double angle) => components == 3
            ? 1 - Math.Pow(Math.Sin(angle / 2), 4) / 4
            : (1 + Math.Pow(Math.Sin(angle / 2), 2)) * Math.Cos(angle / 2);
    }

    /// <summary>Cuts the circle at every edge of a window, and tries the middle of each piece. Angles are in turns.</summary>
    private static (double Pressure, int MostArcs) PlainPressure(Lattice lattice)
    {
        var model = lattice.Point.Model;
        var width = lattice.Sites.Width;
        var half = model.DeltaOverPi / 2;
        var shift = model.Sense == Sense.Exclusion ? 0.5 : 0;
        var total = 0.0;
        var mostArcs = 0;
        for (var site = 0; site < lattice.Point.Sites; site++)
        {
            var neighbours = lattice.Graph.NeighboursOf(site).ToArray();
            double[] centres = [.. neighbours.Select(other => lattice.Direction(other % width, other / width) + shift)];
            var edges = centres.SelectMany(centre => new[] { (centre + 1 - half) % 1, (centre + half) % 1 });
            double[] cuts = [.. edges.Distinct().Order()];
            var arcs = cuts.Select((cut, i) => (Start: cut, Length: i + 1 < cuts.Length ? cuts[i + 1] - cut : cuts[0] + 1 - cut))
                .Where(piece => centres.All(centre => IsInWindow(piece.Start + piece.Length / 2 - centre)))
                .ToArray();
            if (arcs.Length > 0)
                total += arcs.Length / (Math.Tau * arcs.Sum(arc => arc.Length));
            mostArcs = Math.Max(mostArcs, arcs.Length);
        }
        return (total / lattice.Point.Sites, mostArcs);

        bool IsInWindow(double turns) => Math.Abs(Math.IEEERemainder(turns, 1)) < half;
    }
}
