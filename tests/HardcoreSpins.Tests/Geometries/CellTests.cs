using HardcoreSpins.Tests.Kernels;

namespace HardcoreSpins.Tests.Geometries;

public class CellTests
{
    private static readonly Position[] SquareCell = [new(1, 0), new(0, 1)], OneSite = [new(0, 0)];
    private static readonly Bond Right = new(0, new(0, 1, 0)), Up = new(0, new(0, 0, 1));

    public static TheoryData<string, string, int?> FaultyTables => new()
    {
        { "flat", "the cell is flat: its edges lie on one line", null },
        { "zero edge", "an edge of the cell cannot have the length 0", 1 },
        { "far site", "site 1 lies far outside the cell", 1 },
        { "missing site", "there is no site 1: the cell's sites count from 0 to 0", 1 },
        { "itself", "this bond joins site 0 to itself", 2 },
        { "twice", "is given twice", 2 },
        { "from each end", "is given twice, once from each end", 2 },
        { "third axis", "leads along an axis that the cell does not have", 1 },
        { "long", "spans over 8 cells", 0 },
        { "lonely", "site 1 has no bond", 1 },
        { "one place", "sites 0 and 1 lie in one place", 1 },
        { "edge twice", "this edge is given twice", 2 },
        { "edge to itself", "this edge joins a site to itself", 1 },
        { "edge to nowhere", "there is no site 3", 0 },
        { "no edges", "the graph has no edges", null },
    };

    [Theory]
    [InlineData("chain", new[] { 2 }, true, TorusShape.Other, new int[0])]
    [InlineData("lieb", new[] { 4, 2, 2 }, true, TorusShape.Square, new[] { 8 })]
    [InlineData("dice", new[] { 6, 3, 3 }, true, TorusShape.Slanted, new[] { 4, 4, 4 })]
    [InlineData("union-jack", new[] { 8, 4 }, false, TorusShape.Square, new[] { 3, 3, 3, 3 })]
    [InlineData("bcc", new[] { 8, 8 }, true, TorusShape.Cubic, new int[0])]
    [InlineData("fcc", new[] { 12, 12, 12, 12 }, false, TorusShape.Cubic, new int[0])]
    [InlineData("diamond", new[] { 4, 4, 4, 4, 4, 4, 4, 4 }, true, TorusShape.Cubic, new int[0])]
    [InlineData("pyrochlore", new[] { 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6 }, false, TorusShape.Cubic, new int[0])]
    public void A_named_lattice_has_its_neighbours_sublattices_shape_and_faces(
        string name, int[] neighbours, bool isBipartite, TorusShape shape, int[] faces)
    {
        var geometry = Geometry.Named(name);

        Assert.Equal((name, name, isBipartite, shape), (geometry.Name, geometry.Key, geometry.IsBipartite, geometry.Shape));
        Assert.Equal(neighbours, Enumerable.Range(0, geometry.Basis.Count).Select(site => geometry.NeighboursOf(site).Length));
        Assert.Equal(faces, geometry.Faces.Select(face => face.Count));
        Assert.True(geometry.IsConnected);
    }

    [Theory]
    [InlineData("lieb")]
    [InlineData("bcc")]
    [InlineData("fcc")]
    [InlineData("diamond")]
    [InlineData("pyrochlore")]
    public void The_bonds_of_a_named_lattice_join_its_nearest_sites(string name)
    {
        var geometry = Geometry.Named(name);
        var lattice = LatticeFactory.Create(new(Model.XY(0.5).On(geometry), geometry.TorusOf(3)), LatticeFactory.Best);

        var plain = new PlainGraph(lattice);

        Assert.All(plain.Neighbours.Index(),
            site => Assert.Equal(site.Item.Order(), lattice.Graph.NeighboursOf(site.Index).ToArray().Order()));
    }

    [Theory]
    [MemberData(nameof(PeriodicCases.Lattices), MemberType = typeof(PeriodicCases))]
    public void What_is_derived_from_a_tuned_lattices_sites_is_what_its_table_says(string name)
    {
        var table = Geometry.Named(name);

        var derived = Geometry.OfCell("own", table.CellVectors, table.Basis, shells: 1);

        Assert.Equal(CellAlgebra.InStandardOrder(table.Bonds), derived.Bonds);
        Assert.Equal((table.IsBipartite, table.Shape), (derived.IsBipartite, derived.Shape));
        Assert.Equal(table.LongestWaves.Order(), derived.LongestWaves.Order());
        if (table.Dimensions == 2)
            Assert.Equal(
                table.Faces.Select(face => Area(table, face)).Order(), derived.Faces.Select(face => Area(derived, face)).Order());

        // The guess is only as good as its comment says.
        Assert.All(
            table.MeasuredAngles.SelectMany(row => row).Zip(derived.ParamagnetAngles.SelectMany(row => row)),
            pair => Assert.Equal(pair.First, pair.Second, 0.05));
    }

    [Fact]
    public void Faces_are_anticlockwise_and_fill_the_cell_even_if_it_is_left_handed()
    {
        var mirrored = Geometry.OfCell("own", [new(0, 2), new(Math.Sqrt(3), 1)], Geometry.Kagome.Basis, shells: 1);

        Assert.All(mirrored.Faces, face => Assert.True(Area(mirrored, face) > 0));
        Assert.Equal(mirrored.CellArea, mirrored.Faces.Sum(face => Area(mirrored, face)), 1e-5);
        Assert.Empty(Geometry.Square.WithShells(2).Faces);
        Assert.False(Model.XY(0.1).On(Geometry.Square.WithDilution(0, 0.1)).ForbidsDefects);
    }

    [Fact]
    public void A_shape_needs_both_the_cell_and_the_symmetry_of_the_bonds()
    {
        Position[] twoSites = [new(0, 0), new(0.2, 0.2)];
        Bond[] bilayer = [new(0, new(1)), Right, Up, new(1, new(1, 1, 0)), new(1, new(1, 0, 1))];
        Position[] stacked = [new(1, 0, 0), new(0.5, 0.8660254, 0), new(0, 0, 1)];

        Assert.Equal(TorusShape.Square, Geometry.OfCell("bilayer", SquareCell, twoSites, bilayer).Shape);
        Assert.Equal(TorusShape.Slanted, Geometry.OfCell("obtuse", [new(2, 0), new(-1, 1.732)], OneSite, shells: 1).Shape);
        Assert.Equal(TorusShape.Square, Geometry.Square.WithDilution(0.1, 0).Shape);
        Assert.Equal(
            TorusShape.Other, Geometry.OfCell("one diagonal", SquareCell, OneSite, [Right, Up, new(0, new(0, 1, 1))]).Shape);
        Assert.Equal(
            TorusShape.Other, Geometry.OfCell("no diagonal", Geometry.Triangular.CellVectors, OneSite, [Right, Up]).Shape);
        Assert.Equal(TorusShape.Other, Geometry.OfCell("oblong", [new(1, 0), new(0, 2)], OneSite, [Right, Up]).Shape);
        Assert.Equal(TorusShape.Other, Geometry.OfCell("stacked", stacked, OneSite, shells: 1).Shape);
        Assert.Equal(TorusShape.Other, Geometry.Cubic.WithOpen(Axes.Z).Shape);
    }

    [Fact]
    public void A_random_cell_is_connected_and_bipartite_exactly_if_large_tori_of_it_are()
    {
        var random = new Random(5);
        HashSet<(bool, bool)> seen = [];
        for (var made = 0; made < 150;)
        {
            Geometry geometry;
            try
            {
                geometry = AnyLattice.RandomCell(random, dimensions: 1 + made % 2, reach: 1);
            }
            catch (ModelException)
            {
                continue;
            }
            made++;
            int[] sides = [4, 9, 10, 7, 11, 13];
            SiteGraph[] tori =
                [.. sides.Select(side => SiteGraph.Of(new(Model.XY(1).On(geometry), geometry.TorusOf(side)), default))];

            Assert.Equal(tori.All(torus => torus.Pieces == 1), geometry.IsConnected);
            if (geometry.IsConnected)
                Assert.Equal(Colouring.OfGraph(tori[0]).Colours == 2, geometry.IsBipartite);
            seen.Add((geometry.IsConnected, geometry.IsBipartite));
        }
        Assert.Equal(4, seen.Count);
    }

    [Theory]
    [InlineData("square", 2, 8)]
    [InlineData("square", 5, 24)]
    [InlineData("triangular", 3, 18)]
    [InlineData("cubic", 3, 26)]
    [InlineData("fcc", 2, 18)]
    [InlineData("chain", 8, 16)]
    public void Shells_have_their_known_numbers_of_neighbours(string name, int shells, int neighbours) =>
        Assert.Equal(neighbours, Geometry.Named(name).WithShells(shells).Neighbours);

    [Fact]
    public void A_lattices_identity_is_its_content()
    {
        var own = Geometry.OfCell("one", SquareCell, OneSite, [Right, Up]);

        Assert.Equal(own, Geometry.OfCell("two", SquareCell, [new(-0.0, 0)], [Up.Reversed(), Right]));
        Assert.NotEqual(own, Geometry.OfCell("one", SquareCell, [new(0.1, 0)], [Right, Up]));
        Assert.NotEqual(own, Geometry.OfCell("one", SquareCell, OneSite, [Right, new(0, new(0, 1, 1))]));
        Assert.Equal(Geometry.OfGraph("a", 3, [(0, 1), (1, 2)]), Geometry.OfGraph("b", 3, [(2, 1), (0, 1)]));
        Assert.NotEqual(Geometry.OfGraph("a", 3, [(0, 1), (1, 2)]), Geometry.OfGraph("a", 3, [(0, 1), (0, 2)]));
        Assert.Equal(
            own.WithOpen(Axes.Y).WithDilution(0.1, 0).WithOpen(Axes.X), own.WithDilution(0.1, 0).WithOpen(Axes.X | Axes.Y));
        Assert.Equal(Model.XY(0.5).Key, Model.XY(0.5).On(Geometry.Square.WithShells(1).WithDilution(0, 0).WithName("mine")).Key);
    }

    // Stored runs find their bins by these.
    [Fact]
    public void Keys_never_change()
    {
        var cut = Geometry.Cubic.WithShells(2).WithOpen(Axes.X | Axes.Z).WithDilution(0.25, 1e-7);

        Assert.Equal("cubic~shells-2~open-xz~site-0.25~bond-0.0000001", cut.Key);
        Assert.Equal("cubic-shells-2-open-xz-site-0.25-bond-0.0000001", cut.Name);
        Assert.Equal("cell-1afdbf1d42604c27", Geometry.OfCell("one", SquareCell, OneSite, [Right, Up]).Key);
        Assert.Equal("graph-3-18c874b5fcc604fe", Geometry.OfGraph("a", 3, [(0, 1), (1, 2)]).Key);
        Assert.Equal(
            "random-regular-3/xy/inclusion/0.5/40", new Point(Model.XY(0.5).On(Geometry.RandomRegular(3)), Torus.Line(40)).Key);
    }

    [Fact]
    public void The_longest_waves_run_along_periodic_sides_and_do_not_depend_on_the_unit_of_length()
    {
        Assert.Equal([(0, 1, 0)], WavesOf(Geometry.Square.WithOpen(Axes.X), new(64, 8)).Waves);
        Assert.Equal([(1, 0, 0)], WavesOf(Geometry.Lieb, new(64, 8)).Waves);
        Assert.Empty(WavesOf(Geometry.Chain.WithOpen(Axes.X), Torus.Line(8)).Waves);
        Assert.Equal(1.0 / 8, WavesOf(Geometry.Chain, Torus.Line(8)).TurnsPerStep, 1e-15);
        var large = Geometry.OfCell("large", [new(0, 6), new(-3 * Math.Sqrt(3), 3)], OneSite, shells: 1);
        Assert.Equal(WavesOf(Geometry.Triangular, new(8, 8)).TurnsPerStep, WavesOf(large, new(8, 8)).TurnsPerStep, 1e-15);

        static TorusWaves WavesOf(Geometry geometry, Torus size) => TorusWaves.Of(new(Model.XY(0.5).On(geometry), size));
    }

    [Theory]
    [MemberData(nameof(FaultyTables))]
    public void A_faulty_table_is_refused_with_its_entry_and_the_cause(string fault, string cause, int? index)
    {
        var error = Assert.Throws<ModelException>(() => fault switch
        {
            "flat" => Geometry.OfCell("x", [new(1, 1), new(2, 2)], OneSite, shells: 1),
            "zero edge" => Geometry.OfCell("x", [new(1, 1), new(0, 0)], OneSite, shells: 1),
            "far site" => Geometry.OfCell("x", SquareCell, [new(0, 0), new(double.NaN, 0)], shells: 1),
            "missing site" => Geometry.OfCell("x", SquareCell, OneSite, [Right, new(0, new(1))]),
            "itself" => Geometry.OfCell("x", SquareCell, OneSite, [Right, Up, new(0, new(0))]),
            "twice" => Geometry.OfCell("x", SquareCell, OneSite, [Right, Up, Right]),
            "from each end" => Geometry.OfCell("x", SquareCell, OneSite, [Right, Up, Up.Reversed()]),
            "third axis" => Geometry.OfCell("x", SquareCell, OneSite, [Right, new(0, new(0, 0, 0, 1))]),
            "long" => Geometry.OfCell("x", SquareCell, OneSite, [new(0, new(0, int.MinValue, 0))]),
            "lonely" => Geometry.OfCell("x", SquareCell, [new(0, 0), new(0.5, 0.5)], [Right, Up]),
            "one place" => Geometry.OfCell("x", SquareCell, [new(0, 0), new(1, 0)], shells: 1),
            "edge twice" => Geometry.OfGraph("x", 3, [(0, 1), (1, 2), (1, 0)]),
            "edge to itself" => Geometry.OfGraph("x", 3, [(0, 1), (2, 2)]),
            "edge to nowhere" => Geometry.OfGraph("x", 3, [(0, 3)]),
            _ => Geometry.OfGraph("x", 3, []),
        });

        Assert.Contains(cause, error.Message);
        Assert.Equal(index, error.Entry.Value.Index);
    }

    [Fact]
    public void What_is_past_a_limit_or_does_not_fit_is_refused()
    {
        var xy = Model.XY(0.5);
        var excluding = Model.XY(0.5, Sense.Exclusion);

        Refused("over 128 neighbours", () => Geometry.Pyrochlore.WithShells(int.MaxValue));
        Refused("over 8 cells", () => Geometry.Chain.WithShells(9));
        Refused("has no axis z", () => Geometry.Dice.WithOpen(Axes.Z));
        Refused("from 0 to below 1", () => Geometry.Dice.WithDilution(1, 0));
        Refused("join a site to itself", () => new Point(xy.On(Geometry.Square.WithShells(3)), new(2, 8)));
        Refused("even sides", () => new Point(excluding.On(Geometry.Square.WithOpen(Axes.X)), new(4, 5)));
        Refused("an even size", () => new Point(xy.On(Geometry.RandomRegular(3)), Torus.Line(41)));
        Refused("and the limit is 67108864", () => new Point(xy.On(Geometry.Fcc), Torus.Cube(150)));
        Assert.Equal(20, new Point(excluding.On(Geometry.Square.WithOpen(Axes.X)), new(5, 4)).Sites);

        static void Refused(string cause, Func<object> make) =>
            Assert.Contains(cause, Assert.Throws<ModelException>(make).Message);
    }

    /// <summary>Positive for anticlockwise corners.</summary>
    private static double Area(Geometry geometry, IReadOnlyList<SiteOffset> face)
    {
        Position[] corners = [.. face.Select(corner => geometry.InSpace(geometry.PlaceOf(corner)))];
        return Math.Round(corners.Zip([.. corners[1..], corners[0]], (a, b) => a.X * b.Y - a.Y * b.X).Sum() / 2, 6);
    }
}
