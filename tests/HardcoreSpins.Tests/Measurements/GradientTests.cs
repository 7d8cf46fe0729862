using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Measurements;

public class GradientTests
{
    public static TheoryData<string> Planes =>
        [.. Geometry.All.Where(geometry => geometry.Dimensions == 2).Select(geometry => geometry.Name)];

    [Fact]
    public void On_the_square_lattice_the_spectra_are_their_definitions()
    {
        var crossings = 0;
        Configurations.ForAll(lattice =>
        {
            var (measured, waves) = (lattice.Measured(Measure.Gradients), new GradientSlots(lattice.Point).Waves);
            var pairs = PairsOf(lattice);
            bool[] axes = lattice.Size.IsSquare ? [false, true] : [true];
            for (var n = 1; n <= waves; n++)
            {
                var twins = axes
                    .Select(isAlongY => Definition(lattice, pairs, isAlongY, Math.Tau * n / lattice.Size.Length)).ToArray();
                for (var spectrum = 0; spectrum < 3; spectrum++)
                    Assert.Equal(twins.Average(twin => twin[spectrum]), measured[spectrum * waves + n - 1], 1e-5);
            }
            crossings += Math.Abs(measured[2 * waves]) > 0.01 ? 1 : 0;
        }, maxWidth: 36, maxLength: 20);
        Assert.True(crossings > 100);
    }

    [Theory]
    [MemberData(nameof(Planes))]
    public void The_longitudinal_spectrum_is_that_of_the_bonds_taken_as_vectors_in_space(string name)
    {
        foreach (var lattice in Lattices(name))
        {
            var graph = new PlainGraph(lattice, AnyLattice.UndilutedBonds(lattice.Point));
            var geometry = lattice.Sites.Geometry;
            var size = lattice.Size;
            var bonds = graph.Ends
                .Select(bond => (From: graph.Places[bond.Site], Step: StepOf(bond), Angle: AngleOf(bond))).ToArray();
            var area = size.Sites * geometry.CellArea;
            var scale = 2 * area / bonds.Sum(bond => SquaredLength(geometry, bond.Step.X, bond.Step.Y));
            (int X, int Y)[] turns = !size.IsSquare ? [(0, 1)] : geometry.IsSlanted ? [(1, 0), (0, 1), (1, 1)] : [(1, 0), (0, 1)];

            var expected = turns.Average(wave => Math.Pow(bonds.Aggregate(Complex.Zero, (sum, bond) =>
            {
                var (start, extent) = (wave.X * bond.From.X + wave.Y * bond.From.Y, wave.X * bond.Step.X + wave.Y * bond.Step.Y);
                var phase = Math.Tau * (start + extent / 2) / size.Length;
                return sum + Complex.FromPolarCoordinates(scale * bond.Angle * extent * geometry.CellArea, phase);
            }).Magnitude, 2) / area);
            Assert.Equal(expected, lattice.Measured(Measure.Gradients)[0], 1e-5);

            Position StepOf((int Site, int Other) bond) => new(
                Math.IEEERemainder(graph.Places[bond.Other].X - graph.Places[bond.Site].X, size.Width),
                Math.IEEERemainder(graph.Places[bond.Other].Y - graph.Places[bond.Site].Y, size.Length));

            double AngleOf((int Site, int Other) bond) => Math.Tau / lattice.Ring.Size * lattice.Ring.Difference(
                lattice[bond.Other % size.Width, bond.Other / size.Width],
                lattice[bond.Site % size.Width, bond.Site / size.Width]);
        }
    }

    [Theory]
    [MemberData(nameof(Planes))]
    public void Every_vortex_is_paired_and_no_two_are_nearer_to_each_other_than_to_their_partners(string name)
    {
        var seen = 0;
        foreach (var lattice in Lattices(name))
        {
            var (pairs, geometry, size) = (PairsOf(lattice), lattice.Sites.Geometry, lattice.Size);
            var (centres, faces) = (BalancedDrawing.Of(geometry).Faces, size.Sites * geometry.Faces.Count);
            var squares = Array.ConvertAll(pairs, pair => SquaredLength(geometry, pair.U, pair.V));
            Assert.Equal(lattice.Measured(Measure.Vortices)[0] * faces,
                pairs.SelectMany(pair => new[] { pair.Plus, pair.Minus }).Distinct().Count(), 1e-9);
            for (var i = 0; i < pairs.Length; i++)
            {
                Assert.Equal(Nearest(pairs[i].Plus, pairs[i].Minus), squares[i], 1e-9);
                for (var j = 0; j < pairs.Length; j++)
                    Assert.True(Nearest(pairs[i].Plus, pairs[j].Minus) > Math.Min(squares[i], squares[j]) - 1e-9);
            }
            seen += pairs.Length;

            double Nearest(Vortex a, Vortex b)
            {
                var u = a.X + centres[a.Face].X - b.X - centres[b.Face].X;
                var v = a.Y + centres[a.Face].Y - b.Y - centres[b.Face].Y;
                var nearest = double.MaxValue;
                for (var image = 0; image < 25; image++)
                    nearest = Math.Min(
                        nearest, SquaredLength(geometry, u + (image % 5 - 2) * size.Width, v + (image / 5 - 2) * size.Length));
                return nearest;
            }
        }
        Assert.True(seen > 50);
    }

    // Stored runs go on from their checkpoints, so a change of these hashes needs a new Chain.KernelVersion.
    [Theory]
    [InlineData("square", "4B09B1A5705093FC")]
    [InlineData("triangular", "765CD34DABD5D331")]
    [InlineData("honeycomb", "B149E5F0C7225468")]
    [InlineData("kagome", "732D059E4D144DCC")]
    public void Every_instruction_set_gives_the_same_bits(string name, string hash) => Assert.All(
        KernelCases.Variants,
        instructions =>
        {
            List<double> all = [];
            foreach (var lattice in Lattices(name))
            {
                var (sums, random) = (new double[new GradientSlots(lattice.Point).Count], RandomStream.Named("unused"));
                new GradientMeasurement(lattice.Point, instructions).Add(lattice, ref random, sums);
                all.AddRange([.. sums, .. lattice.Measured(Measure.Percolation)]);
            }
            Assert.Equal(hash, Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(all))))[..16]);
        });

    [Fact]
    public void Models_without_a_plane_of_angles_are_refused() => Assert.All(
        [Model.Vector(3, 0.4), Model.XY(0.5).On(Geometry.Cubic), Model.XY(0.5, Sense.Exclusion).On(Geometry.Triangular)],
        model =>
        {
            var point = new Point(model, model.Geometry.TorusOf(6));
            Assert.Throws<ModelException>(() => BinLayout.For(point, Schedule.For(point) with { Measure = Measure.Gradients }));
        });

    private static IEnumerable<Lattice> Lattices(string name)
    {
        var geometry = Geometry.Named(name);
        return
            from model in new[] { Model.XY(0.3), Model.XY(geometry.ParamagnetAngles[0][^1]), Model.XY(1), Model.Clock(11, 9) }
            from size in new Torus[] { new(3, 3), new(17, 17), new(7, 10), new(67, 20) }
            where size.Sites < 1000 || model.DeltaOverPi < 0.8
            select PeriodicCases.Stirred(new(model.On(geometry), size), LatticeFactory.Best, rounds: 200);
    }

    private static double SquaredLength(Geometry geometry, double u, double v) =>
        geometry.InSpace(new(u, v)) is var (x, y, _) ? x * x + y * y : 0;

    private static VortexPair[] PairsOf(Lattice lattice)
    {
        var finder = new VortexFinder(lattice.Point, lattice.Sites.Geometry.Faces, mostListed: int.MaxValue);
        finder.SearchPlane(lattice, plane: 0, InstructionSet.Portable);
        return new VortexPairing(lattice.Point, BalancedDrawing.Of(lattice.Sites.Geometry).Faces).Pair(finder.Listed).ToArray();
    }

    private static double[] Definition(Lattice lattice, VortexPair[] pairs, bool isAlongY, double k)
    {
        Complex along = 0, across = 0, strings = 0;
        foreach (var (x, y) in lattice.Sites())
        {
            double Angle(bool up) =>
                Math.Tau / lattice.Ring.Size * lattice.Ring.Difference(lattice.At(up ? x : x + 1, up ? y + 1 : y), lattice[x, y]);
            var wave = Complex.FromPolarCoordinates(1, k * (isAlongY ? y : x));
            (along, across) = (along + Angle(isAlongY) * wave, across + Angle(!isAlongY) * wave);
        }
        foreach (var (_, minus, u, v) in pairs)
        {
            var (start, extent, moment) = isAlongY ? (minus.Y, (int)v, -u) : (minus.X, (int)u, v);
            for (var step = 0; step <= Math.Abs(extent); step++)
                strings += Complex.FromPolarCoordinates(
                    Math.Tau * moment / (Math.Abs(extent) + 1), k * (start + Math.Sign(extent) * step));
        }
        return [Product(along, along), Product(across, across), Product(along, strings)];

        double Product(Complex a, Complex b) => (a * Complex.Conjugate(b)).Real / lattice.Size.Sites;
    }
}
