using System.Numerics;
using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

/// <summary>Each measurement on every lattice, against its definition written out plainly.</summary>
public class PeriodicMeasurementTests
{
    public static TheoryData<string> Lattices => PeriodicCases.Lattices;

    [Theory]
    [MemberData(nameof(Lattices))]
    public void The_standard_observables_are_those_of_their_definitions(string name)
    {
        var geometry = Geometry.Named(name);
        var large = geometry.Dimensions == 3 ? new Torus(20, 20, 6) : Torus.Square(72);
        var excluding = new Point(Model.Vector(3, 0.6, Sense.Exclusion).On(geometry), large);
        foreach (var point in PeriodicCases.Small(name, seed: 4, repeats: 10).Append(excluding))
        {
            var lattice = PeriodicCases.Stirred(point, LatticeFactory.Best);
            var plain = new PlainGraph(lattice);
            var size = point.Size;
            var found = lattice.Measure();
            List<Func<Position, double>> waves = [place => place.Y];
            if (size.Width == size.Length)
                waves.AddRange(geometry.IsSlanted ? [place => place.X, place => place.X + place.Y] : [place => place.X]);
            if (size.Height == size.Length)
                waves.Add(place => place.Z);
            var f = waves.Average(wave =>
                Power(place => wave(place) / size.Length) + Power(place => -wave(place) / size.Length)) / 2;
            var correlation = plain.Ends.Average(bond => PlainGraph.Dot(plain.Spins[bond.Site], plain.Spins[bond.Other]));

            Assert.Equal(Power(_ => 0), found.M2, 1e-10 * point.Sites);
            Assert.Equal(f, found.F, 1e-10 * point.Sites);
            Assert.Equal(point.Model.Sense == Sense.Exclusion ? -correlation : correlation, found.NeighbourCorrelation, 1e-10);
            Assert.Equal(point.Model.IsFrustrated ? ChiralitySquared(plain, point.Model) : 0, found.ChiralitySquared, 1e-10);

            double Power(Func<Position, double> turns) => PowerOf(plain, point.Model, turns);
        }
    }

    [Theory]
    [InlineData("triangular", 2)]
    [InlineData("kagome", 3)]
    public void The_perfect_120_degree_state_has_a_chirality_of_1_and_no_waves(string name, int components)
    {
        var random = RandomStream.Named("aligned");
        var point = new Point(Model.Vector(components, 0.5, Sense.Exclusion).On(Geometry.Named(name)), Torus.Square(6));
        var found = Lattice.Create(point, Start.Aligned, ref random).Measure();

        Assert.Equal(1, found.ChiralitySquared, 1e-8);
        Assert.Equal(point.Sites / 2.0, found.M2, 1e-6);
        Assert.Equal(0, found.F);
    }

    [Theory]
    [MemberData(nameof(Lattices))]
    public void Occupied_bonds_are_those_that_a_lone_reflection_would_break(string name)
    {
        foreach (var point in PeriodicCases.Small(name, seed: 5, repeats: 3))
        {
            var lattice = PeriodicCases.Stirred(point, LatticeFactory.Best);
            var plain = new PlainGraph(lattice);
            var random = RandomStream.Named("bonds");
            var normal = new double[point.Model.Components];
            var copy = random;
            if (point.Model.IsVector)
                UnitVectors.Draw(normal, ref copy);
            else
                normal = PlainGraph.NormalOf(lattice.Ring, lattice.Ring.NextAxis(ref copy));

            var ends = plain.Ends.Count(bond =>
                !plain.Allows(PlainGraph.Image(plain.Spins[bond.Site], normal), plain.Spins[bond.Other]));
            Assert.Equal(ends / 2, lattice.CountBonds(ref random));
        }
    }

    [Theory]
    [MemberData(nameof(Lattices))]
    public void Every_face_is_a_loop_of_bonds_and_those_that_wind_are_counted(string name)
    {
        var geometry = Geometry.Named(name);
        foreach (var model in new[] { Model.XY(0.9), Model.Clock(9, 7), Model.XY(0.3) })
        {
            var point = new Point(model.On(geometry), geometry.TorusOf(geometry.Dimensions == 3 ? 5 : 19));
            var lattice = PeriodicCases.Stirred(point, LatticeFactory.Best);
            var random = RandomStream.Named("vortices");
            lattice.Reflect(2000, ref random);
            var plain = new PlainGraph(lattice);
            var map = lattice.Sites;
            var faces = (
                from row in Enumerable.Range(0, map.Rows).Where(row => row % geometry.Basis.Count == 0)
                from x in Enumerable.Range(0, map.Width)
                from face in geometry.Faces
                let corners = face.Select(corner => map.Step(x, row, corner))
                    .Select(site => site.Row * map.Width + site.X).ToArray()
                select corners.Zip([.. corners[1..], corners[0]]).ToArray()).ToArray();
            var sums = new double[1];
            new VortexMeasurement(point).Add(lattice, ref random, sums);

            Assert.All(faces.SelectMany(face => face), side => Assert.Contains(side.Second, plain.Neighbours[side.First]));
            var wound = faces.Count(face => Math.Abs(face.Sum(side => (Angle(side.Second) / Angle(side.First)).Phase)) > 1);
            Assert.Equal((double)wound / faces.Length, sums[0]);
            Assert.Equal(point.Model.ForbidsDefects, wound == 0);

            Complex Angle(int site) => new(plain.Spins[site][0], plain.Spins[site][1]);
        }
    }

    /// <summary>|M|²/V for a wave on top of the ordered state's pattern.</summary>
    private static double PowerOf(PlainGraph plain, Model model, Func<Position, double> turns)
    {
        var power = 0.0;
        for (var component = 0; component < model.Components; component++)
        {
            var amplitude = Complex.Zero;
            foreach (var (place, spin) in plain.Places.Zip(plain.Spins))
            {
                var phase = Math.Tau * (PatternTurns(model, place) + turns(place));
                amplitude += Complex.FromPolarCoordinates(spin[component], phase);
            }
            power += Math.Pow(amplitude.Magnitude, 2);
        }
        return power / plain.Spins.Length;
    }

    private static double PatternTurns(Model model, Position place)
    {
        if (model.Sense == Sense.Inclusion)
            return 0;
        if (model.IsFrustrated)
            return 4 * (place.X - place.Y) / 3;
        if (model.Geometry == Geometry.Honeycomb)
            return place.X % 1 > 0.1 ? 0.5 : 0;
        return (place.X + place.Y + place.Z) / 2;
    }

    private static double ChiralitySquared(PlainGraph plain, Model model) => (
        from a in Enumerable.Range(0, model.Components)
        from b in Enumerable.Range(0, a)
        select plain.Ends.Average(bond =>
            (plain.Spins[bond.Site][a] * plain.Spins[bond.Other][b] - plain.Spins[bond.Site][b] * plain.Spins[bond.Other][a])
            / Math.Sin(Math.Tau
                * (PatternTurns(model, plain.Places[bond.Other]) - PatternTurns(model, plain.Places[bond.Site])))))
        .Sum(turn => turn * turn);
}
