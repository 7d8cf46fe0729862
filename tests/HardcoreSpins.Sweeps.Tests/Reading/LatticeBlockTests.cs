namespace HardcoreSpins.Sweeps.Tests.Reading;

public class LatticeBlockTests
{
    private const string Models = "\nreplicas = 2, models = [{ delta = 0.5pi }]";
    private const string Sized = "\nsizes = 6" + Models;
    private const string UnitSquare = "cell = [[1, 0], [0, 1]]";

    [Fact]
    public void Every_named_lattice_can_be_asked_for()
    {
        var sweep = SweepFile.Parse($"lattice = [{string.Join(", ", Geometry.All)}]{Sized}");

        Assert.Equal(Geometry.All, LatticesOf(sweep));
        Assert.Empty(sweep.Warnings);
    }

    [Theory]
    [InlineData("Union_Jack", "union-jack")]
    [InlineData("{ base = square }", "square")]
    [InlineData("{ base = square, open = [x, y] }", "square-open-xy")]
    [InlineData("{ base = cubic, open = all }", "cubic-open-xyz")]
    [InlineData("{ base = square, open = [], shells = [1, 2] }", "square square-shells-2")]
    [InlineData("{ base = cubic, site-dilution = [0,0.1,20%] }", "cubic cubic-site-0.1 cubic-site-0.2")]
    [InlineData("{ base = dice, bond-dilution { from = 0.1, to = 0.3, step = 0.2 } }", "dice-bond-0.1 dice-bond-0.3")]
    [InlineData("{ name = film, base = cubic, open = z, site-dilution = 0.1 }", "film")]
    [InlineData("{ name = film, base = cubic, site-dilution = [0, 0.1], bond-dilution = 0.2 }", "film-site-0 film-site-0.1")]
    [InlineData("[{ random-regular = [3, 4] }, kagome]", "kagome random-regular-3 random-regular-4")]
    public void A_block_gives_a_lattice_for_each_value_and_names_tell_them_apart(string lattice, string names) =>
        Assert.Equal(names, string.Join(' ', LatticesOf(SweepFile.Parse($"lattice = {lattice}{Sized}"))));

    [Fact]
    public void A_cell_is_known_by_its_content_however_it_is_written()
    {
        var listed = Only("""
            lattice {
              name = hexagons
              cell = [[1,0], [0.5,0.8660254037844386]]
              sites = [[0,0], [0.3333333333333333, 0.3333333333333333]]
              bonds = [[1,0,1,0], [0,1], [1,0,0,1]]
            }
            """ + Sized);
        var nearest = Only("lattice { cell = [[1, 0], [1/2, sqrt(3)/2]], sites = [[0, 0], [1/3, 1/3]] }" + Sized);

        Assert.Equal(listed, nearest);
        Assert.Equal(("hexagons", 3, true), (listed.Name, listed.Neighbours, listed.IsBipartite));
        Assert.Matches("^cell-[0-9a-f]{6}$", nearest.Name);
    }

    [Fact]
    public void Graphs_pass_over_the_sizes_of_other_lattices_and_lines_may_be_long()
    {
        var sweep = SweepFile.Parse("""
            lattice = [chain, { name = triangle, edges = [[a, b], [b, c], [c, a, 1]] }]
            sizes = 100000
            replicas = 2
            models = [{ delta = 0.5pi }, { delta = 0.6pi, lattice += { random-regular = 3 }, sizes = 20000 }]
            """);

        Assert.Equal(
            ["chain 100000", "chain 20000", "triangle 3", "triangle 3", "random-regular-3 20000"],
            sweep.Points.Select(point => $"{point.Point.Model.Geometry} {point.Point.Sites}"));
        Assert.Empty(sweep.Warnings);
    }

    [Theory]
    [InlineData("lattice = cubic", "lattice={ base = bcc, open = [z] }", "bcc-open-z")]
    [InlineData("lattice { base = cubic }", "lattice.site-dilution=0.1,0.2", "cubic-site-0.1 cubic-site-0.2")]
    [InlineData("lattice { base = cubic }", "lattice=dice,{ base = lieb, shells = 2 }", "lieb-shells-2 dice")]
    [InlineData("lattice { base = cubic }", "lattice+=fcc", "cubic fcc")]
    public void An_override_may_give_or_change_a_block(string line, string setting, string names) =>
        Assert.Equal(names, string.Join(' ', LatticesOf(SweepFile.Parse(line + Sized, setting))));

    [Theory]
    [InlineData(UnitSquare + "\nbonds = [[0, 0, 1, 0]\n[0, 1, 0, 1]]", 3, "there is no site 1")]
    [InlineData(UnitSquare + "\nbonds = [[0, 0, 1, 0]\n[0, 0, 0, 0]]", 3, "to itself")]
    [InlineData(UnitSquare + "\nbonds = [[0, 0, 1, 0]\n[0, 0, -1, 0]]", 3, "given twice")]
    [InlineData(UnitSquare + "\nbonds = [[0, 0, 1, 0]\n[0, 0, 1]]", 3, "a bond needs 4 numbers, [from, to, x, y], but has 3")]
    [InlineData(UnitSquare + "\nbonds = [[0, 0, 1, 0]\n[0, 0, 0, 0.5]]", 3, "must be a whole number")]
    [InlineData(UnitSquare + "\nbonds = [[0, 0, 1, 0]\n[0, 0, 9, 0]]", 3, "which is the limit")]
    [InlineData(UnitSquare + "\nbonds = []", 2, "has no bonds")]
    [InlineData(UnitSquare + "\nsites = [[0, 0]\n[1, 0]]", 3, "lie in one place")]
    [InlineData(UnitSquare + "\nsites = [[0, 0]\n[0,5, 0]]", 3, "as many numbers as the cell has edges")]
    [InlineData(UnitSquare + "\nsites = [[0, 0]\n[half, 0]]", 3, "'half' is no coordinate")]
    [InlineData(UnitSquare + "\nbonds = [[0, 0, 1, 0]]\nshells = 2", 3, "either it or bonds")]
    [InlineData("name = flat\ncell = [[1, 0], [2, 0]]", 2, "the cell is flat")]
    [InlineData("name = none\ncell = []", 2, "one to three edges")]
    [InlineData("base = square\nopen = [z]", 2, "has no axis z")]
    [InlineData("base = square\nopen = left", 2, "open cannot be 'left'")]
    [InlineData("base = square\nshells = 100", 2, "which is the limit")]
    [InlineData("base = square\nsite-dilution = [0.1\n1]", 3, "site-dilution = 1 is out of range")]
    [InlineData("base = square\nbond-dilution = [0,1]", 2, "decimal comma")]
    [InlineData("base = square\nsite-dilution { from = 0, to = 0.5, step = 1e-4 }", 1, "over 1,000 lattices")]
    [InlineData("base = square\nsizes = 8", 2, "sizes is no part of a lattice")]
    [InlineData("base = square\nsite-dillution = 0.1", 2, "did you mean 'site-dilution'?")]
    [InlineData("base = square\n" + UnitSquare, 2, "has both base on line 1 and cell")]
    [InlineData("site-dilution = 0.1", 1, "needs one of base, cell, edges and random-regular")]
    [InlineData("random-regular = 3\nopen = x", 2, "no boundaries to open")]
    [InlineData("random-regular = 7", 2, "needs over 7 sites")]
    [InlineData("edges = [[0, 1]\n[1, 1]]", 2, "joins site 1 to itself")]
    [InlineData("edges = [[0, 1]\n[1, 0]]", 2, "given twice, first on line 1")]
    [InlineData("edges = [[0, 1]\n[1, 2, 3]]", 2, "the weight '3'")]
    [InlineData("edges = [[0, 1]\n[1]]", 2, "an edge needs two sites")]
    [InlineData("edges = []", 1, "there are no edges")]
    [InlineData("name = gone\nedges = \"no such file.txt\"", 2, "there is no edge file no such file.txt")]
    public void A_fault_is_refused_with_its_line_and_cause(string block, int line, string cause)
    {
        var refusal = Sample.Refusal($"lattice {{ {block} }}{Sized}");

        Assert.StartsWith($"sweep.conf:{line}: ", refusal);
        Assert.Contains(cause, refusal);
    }

    [Theory]
    [InlineData("[{ name = a, base = dice }\n{ name = A, base = lieb }]", "the one on line 1 differ, but both are called 'A'")]
    [InlineData("[dice\n{ name = dice, " + UnitSquare + " }]", "both are called 'dice'")]
    [InlineData("[dice\n{ name = rhombille, base = dice }]", "'rhombille' is the same lattice as 'dice' on line 1")]
    public void A_name_stands_for_one_lattice_and_a_lattice_has_one_name(string lattices, string cause) =>
        Assert.Contains(cause, Sample.Refusal($"lattice = {lattices}{Sized}"));

    [Fact]
    public void A_model_with_only_listed_graphs_takes_no_sizes() => Assert.Contains(
        "takes no sizes", Sample.Refusal("lattice { edges = [[0, 1]] }, models = [{ delta = 0.5pi, sizes = 8 }]"));

    [Fact]
    public void A_file_is_refused_if_a_small_frustrated_point_finds_no_start()
    {
        using var directory = new TemporaryDirectory();
        var file = directory.Write("fcc.conf", "lattice = fcc, sizes = [2, 64]\nmodels = [{ N = 3, p-prime = 2 }]");

        Assert.StartsWith($"{file}:2: no configuration", Assert.Throws<BadInputException>(() => SweepFile.Read(file)).Message);
        Assert.Equal(2, SweepFile.Read(file, "models=[{ N = 4, p-prime = 3, sense = exclusion }]").Points.Count);
    }

    [Theory]
    [InlineData("lattice { edges = [[0, 1], [2, 3]] }" + Models, "falls apart into 2 pieces")]
    [InlineData("lattice { edges = [[0, 1], [1, 5]] }" + Models, "no edge has site 2")]
    [InlineData("lattice { edges = [[0, 1]] }" + Sized, "sizes has no effect")]
    [InlineData("lattice { " + UnitSquare + ", bonds = [[0, 0, 1, 0]] }" + Sized, "falls apart")]
    [InlineData("lattice { random-regular = 2 }" + Sized, "falls apart into rings")]
    [InlineData("lattice { base = chain, bond-dilution = 0.1 }" + Sized, "falls apart into small pieces")]
    [InlineData("lattice { random-regular = 3 }, sizes = 6, models = [{ delta = 0.5pi }]", "only one sample")]
    public void What_may_not_be_meant_is_warned_of(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(SweepFile.Parse(text).Warnings));

    [Theory]
    [InlineData("lattice { edges = [6] }, sizes = ${lattice.edges}, models = [{ delta = 0.5pi }]", "square")]
    [InlineData("lattice { name = small }, name = ${lattice.name}" + Sized, "square")]
    [InlineData("lattice { base = 6 }, name = L${lattice.base}" + Sized, "square")]
    [InlineData("lattice { base = cubic }" + Sized + "\nmodels += { delta = 0.6pi, lattice = ${lattice.base} }", "square cubic")]
    public void A_block_that_a_released_file_keeps_for_itself_is_still_no_lattice(string text, string names) =>
        Assert.Equal(names, string.Join(' ', LatticesOf(SweepFile.Parse(text))));

    [Fact]
    public void A_block_that_also_names_the_run_is_a_lattice_and_its_faults_are_errors()
    {
        const string Named = "\nname = ${lattice.name}" + Sized;

        Assert.Equal("strip", Only("lattice { name = strip, base = square, open = x }" + Named).Name);
        Assert.Contains("has no axis z", Sample.Refusal("lattice { name = strip, base = square, open = z }" + Named));
        Assert.Contains("no edge file", Sample.Refusal("lattice { name = strip, edges = missing.txt }" + Named));
    }

    [Fact]
    public void A_run_that_a_release_stored_keeps_the_lattice_that_it_had()
    {
        const string Text = "lattice = dice, name = ${lattice}, components = 3" + Sized;

        var stored = SweepFile.ParseStored(new SweepSource("old.conf", Text, []), seed: 1, ["vector3/inclusion/0.5/6x6"]);

        Assert.Equal("vector3/inclusion/0.5/6x6", Assert.Single(stored.Points).Point.Key);
        Assert.Equal(Geometry.Dice, Only(Text));
    }

    private static IEnumerable<Geometry> LatticesOf(Sweep sweep) =>
        sweep.Points.Select(point => point.Point.Model.Geometry).Distinct();

    private static Geometry Only(string text) => Assert.Single(LatticesOf(SweepFile.Parse(text)));
}
