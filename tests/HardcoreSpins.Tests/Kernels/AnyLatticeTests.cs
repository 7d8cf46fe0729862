using System.Numerics;

namespace HardcoreSpins.Tests.Kernels;

/// <summary>Every kernel that can run a random lattice, on every instruction set, against plain calculations.</summary>
public class AnyLatticeTests
{
    private const int CasesOfBatch = 32;

    public static TheoryData<int> Batches => [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void Every_kernel_matches_a_plain_pocket_move_for_move(int batch)
    {
        foreach (var sample in Samples(batch))
        {
            var point = sample.Point;
            var first = AnyLattice.Stirred(Kernel.Graph, sample, LatticeFactory.Best);
            var lattices = (
                from kernel in Kernel.All.Where(kernel => kernel.CanRun(point))
                from variant in KernelCases.Variants
                select Copy(first, kernel.CreateLattice(sample, variant))).ToArray();
            var plain = new PlainGraph(first, sample.Graph.Bonds());
            var random = RandomStream.Named("moves " + point.Key);
            Assert.True(plain.IsAllowed, $"{point} broke its constraint");

            for (var move = 0; move < 18; move++)
            {
                var site = (int)random.NextBelow((ulong)point.Sites);
                var (row, x) = Math.DivRem(site, plain.Width);
                var axis = first.Ring.NextAxis(ref random);
                var normal = point.Model.IsVector ? new double[point.Model.Components] : PlainGraph.NormalOf(first.Ring, axis);
                if (point.Model.IsVector)
                    UnitVectors.Draw(normal, ref random);
                var size = plain.Reflect(site, normal);
                foreach (var (i, lattice) in lattices.Index())
                {
                    // The variants take turns between the pocket and the flood.
                    lattice.ExpectClusters((move + i) % 3 == 0 ? 1 : 1_000_000);
                    var found = point.Model.IsVector ? lattice.Reflect(x, row, normal) : lattice.Reflect(x, row, axis);
                    Assert.True(found == size, $"{point}, lattice {i}, move {move}: {found} spins, not {size}");
                }
            }
            Assert.All(lattices, lattice => Assert.True(plain.Matches(lattice) && lattice.IsAllowed(), $"{point}"));
        }
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Sweeps_aimed_moves_and_measurements_give_the_same_bits_on_every_instruction_set(int batch)
    {
        foreach (var sample in Samples(batch))
        {
            var start = (Start)(sample.Point.Sites % 3);
            var lattices = KernelCases.Variants
                .Select(variant => AnyLattice.Stirred(Kernel.For(sample.Point), sample, variant, start)).ToArray();

            Assert.True(new PlainGraph(lattices[0], sample.Graph.Bonds()).IsAllowed, $"{sample.Point}");
            foreach (var lattice in lattices[1..])
            {
                Assert.True(
                    PeriodicCases.Bytes(lattices[0]).AsSpan().SequenceEqual(PeriodicCases.Bytes(lattice)), $"{sample.Point}");
                Assert.Equal(lattices[0].Measure(), lattice.Measure());
            }
        }
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_observables_and_the_occupied_bonds_are_those_of_their_definitions(int batch)
    {
        foreach (var sample in Samples(batch))
        {
            foreach (var kernel in new Kernel[] { Kernel.Periodic, Kernel.Graph }.Where(kernel => kernel.CanRun(sample.Point)))
            {
                var lattice = AnyLattice.Stirred(kernel, sample, LatticeFactory.Best);
                var plain = new PlainGraph(lattice, sample.Graph.Bonds());
                CompareObservables(lattice, plain);
                CompareBonds(lattice, plain);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void A_sample_has_the_bonds_of_its_table_less_those_that_are_cut_or_missing(int batch)
    {
        foreach (var sample in Samples(batch).Where(sample => !sample.Point.Model.Geometry.IsGraph))
        {
            var graph = sample.Graph;
            var expected = AnyLattice.UndilutedBonds(sample.Point)
                .Where(bond => graph.IsPresent(bond.Site) && graph.IsPresent(bond.Other)).ToList();

            Assert.All(graph.Bonds(), bond => Assert.True(expected.Remove(bond), $"{sample.Point} has {bond} too often"));
            Assert.True(expected.Count == 0 || sample.Point.Model.Geometry.BondDilution > 0, $"{sample.Point} lacks bonds");
            Assert.Equal(graph.Bonds().Count(), sample.BondCount);
            for (var site = 0; site < graph.Sites; site++)
            {
                foreach (var other in graph.NeighboursOf(site))
                    Assert.Equal(graph.NeighboursOf(site).Count(other), graph.NeighboursOf(other).Count(site));
            }
        }
    }

    [Fact]
    public void The_graph_kernel_measures_the_120_degree_state_as_the_periodic_one_does()
    {
        foreach (var (geometry, components) in new[] { (Geometry.Triangular, 2), (Geometry.Kagome, 4) })
        {
            var sample = new LatticeSample(new(Model.Vector(components, 0.55, Sense.Exclusion).On(geometry), Torus.Square(6)));
            var periodic = AnyLattice.Stirred(Kernel.Periodic, sample, LatticeFactory.Best);
            var expected = periodic.Measure();

            var found = Copy(periodic, Kernel.Graph.CreateLattice(sample, LatticeFactory.Best)).Measure();

            Assert.InRange(expected.ChiralitySquared, 0.01, 1);
            Assert.Equal(expected.ChiralitySquared, found.ChiralitySquared, 1e-10);
            Assert.Equal(expected.M2, found.M2, 1e-9);
            Assert.Equal(expected.F, found.F, 1e-9);
        }
    }

    [Fact]
    public void The_random_lattices_cover_every_kind()
    {
        var points = Batches.SelectMany(batch => Samples(batch.Data)).Select(sample => sample.Point).ToList();
        Func<Model, bool>[] spins =
            [model => model.IsClock, model => model.IsXY, model => model.IsVector, model => model.IsFrustrated];
        Func<Geometry, bool>[] kinds =
            [one => one.IsWhole, one => one.Open != Axes.None, one => one.SiteDilution > 0, one => one.BondDilution > 0];

        foreach (var (kernel, spin, kind) in from kernel in new Kernel[] { Kernel.Periodic, Kernel.Graph }
                                             from spin in spins
                                             from kind in kinds
                                             select (kernel, spin, kind))
        {
            Assert.Contains(points, point => kernel.CanRun(point) && spin(point.Model) && kind(point.Model.Geometry));
        }
    }

    private static IEnumerable<LatticeSample> Samples(int batch) =>
        Enumerable.Range(batch * CasesOfBatch, CasesOfBatch)
            .Select(seed => new LatticeSample(AnyLattice.RandomPoint(seed), new(seed)));

    private static Lattice Copy(Lattice from, Lattice to)
    {
        var row = new uint[from.Sites.Width];
        for (var y = 0; y < from.StoredRows; y++)
        {
            if (from.Point.Model.IsVector)
                from.RowBytes(y).CopyTo(to.RowBytes(y));
            else
            {
                from.ReadRow(y, row);
                to.WriteRow(y, row);
            }
        }
        return to;
    }

    private static void CompareObservables(Lattice lattice, PlainGraph plain)
    {
        var point = lattice.Point;
        var model = point.Model;
        if (model.HasThreeSublattices)
            return;
        var found = lattice.Measure();
        var signs =
            Enumerable.Range(0, point.Sites).Select(site => lattice.IsTurned(site % plain.Width, site / plain.Width) ? -1 : 1)
            .ToArray();
        var isStaggered = model is { Sense: Sense.Exclusion, IsFrustrated: false };
        var sides = point.Size.Cells;
        var f = TorusWaves.Of(point).Waves
            .Select(wave => Power(place => wave.X * place.X / sides.X + wave.Y * place.Y / sides.Y + wave.Z * place.Z / sides.Z))
            .DefaultIfEmpty().Average();
        var overlap =
            plain.Ends.Select(bond => PlainGraph.Dot(plain.Spins[bond.Site], plain.Spins[bond.Other])).DefaultIfEmpty().Average();

        Assert.All(plain.Ends, bond => Assert.Equal(isStaggered ? -1 : 1, signs[bond.Site] * signs[bond.Other]));
        Assert.Equal(Power(_ => 0), found.M2, 1e-10 * point.Sites);
        Assert.Equal(f, found.F, 1e-10 * point.Sites);
        Assert.Equal(model.Sense == Sense.Exclusion ? -overlap : overlap, found.NeighbourCorrelation, 1e-10);

        double Power(Func<Position, double> turns) => Enumerable.Range(0, model.Components).Sum(component =>
        {
            var amplitude = Enumerable.Range(0, point.Sites).Where(lattice.Graph.IsPresent).Aggregate(Complex.Zero, (sum, site) =>
                sum + Complex.FromPolarCoordinates(
                    signs[site] * plain.Spins[site][component], Math.Tau * turns(plain.Places[site])));
            return Math.Pow(amplitude.Magnitude, 2) / point.Sites;
        });
    }

    private static void CompareBonds(Lattice lattice, PlainGraph plain)
    {
        var model = lattice.Point.Model;
        var random = RandomStream.Named("bonds");
        RandomStream forPlain = random, forList = random, forRows = random;
        var normal = model.IsVector
            ? new double[model.Components]
            : PlainGraph.NormalOf(lattice.Ring, lattice.Ring.NextAxis(ref forPlain));
        if (model.IsVector)
            UnitVectors.Draw(normal, ref forPlain);
        bool[] expected =
        [
            .. lattice.Graph.Bonds()
                .Select(bond => !plain.Allows(PlainGraph.Image(plain.Spins[bond.Site], normal), plain.Spins[bond.Other])),
        ];
        var found = new bool[expected.Length];
        lattice.DecideBonds(found, ref forList);

        Assert.Equal(expected, found);
        Assert.Equal(expected.Count(isBond => isBond), lattice.CountBonds(ref random));
        if (lattice is PeriodicLattice)
        {
            var rows = new OccupiedBonds(lattice.Point);
            lattice.DecideBonds(rows, ref forRows);
            var bits = Enumerable.Range(0, rows.Rows.Length).SelectMany(row => rows[row].ToArray()).Sum(BitOperations.PopCount);
            Assert.Equal(expected.Count(isBond => isBond), bits);
        }
    }
}
