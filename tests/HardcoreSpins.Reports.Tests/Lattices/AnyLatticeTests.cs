using System.Text.Json.Nodes;
using System.Xml.Linq;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Reports.Tests;

/// <summary>The report and the exports of one stored run with every kind of lattice.</summary>
public sealed class AnyLatticeTests(AnyLatticeTests.StoredFiles files) : IClassFixture<AnyLatticeTests.StoredFiles>
{
    private const string Name = "=<img src=x>/../a_b^(2), é";

    [Fact]
    public void Every_chain_keeps_its_constraint_on_its_own_bonds_as_h5py_reads_them()
    {
        var script = Repository.PathOf("tests", "HardcoreSpins.Reports.Tests", "Lattices", "check_lattices.py");

        Assert.Contains("11 lattices are right", Python.Run(script, files.Folder.Root));
    }

    [Fact]
    public void Each_lattice_has_figures_of_its_own_under_safe_names_that_a_later_report_knows()
    {
        string[] names = [.. files.Figures.Select(figure => figure.Name)];

        // The lattice without any site has nothing to draw.
        Assert.Equal(10, names.Count(name => name.StartsWith("crossings", StringComparison.Ordinal)));
        Assert.Equal(
            names.Order(),
            Directory.GetFiles(files.Folder.PathOf("figures"), "*.svg").Select(Path.GetFileNameWithoutExtension).Order());
        Assert.All(names, name => Assert.True(FigureNames.IsOwn(name), name));
        Assert.Contains("crossings-dice-xy", names);
        Assert.Contains(names, name => name.StartsWith("crossings-img-src-x-a-b-2-xy-", StringComparison.Ordinal));
        Assert.All(["crossings-final-xy", "crossings-dice-xy-final"], name => Assert.False(FigureNames.IsOwn(name)));
    }

    [Fact]
    public void Names_that_differ_only_in_what_a_file_cannot_hold_give_different_files()
    {
        Geometry[] lattices =
            [Geometry.Dice.WithName("格子"), Geometry.Lieb.WithName("?"), Geometry.Kagome.WithName("Dice"), Geometry.Dice];

        Assert.Distinct(lattices.Select(lattice => FigureNames.Of("crossings", new(lattice, Components: 2))));
    }

    [Theory]
    [InlineData("dice", "ξ/L", 0.6955332)]
    [InlineData("img-src", "ξ/L", null)]
    [InlineData("strip", "ξ/L", null)]
    [InlineData("chain", "ξ/L", null)]
    [InlineData("kite", "χ", null)]
    [InlineData("random-regular-3", "χ", null)]
    public void A_universal_value_is_drawn_only_for_a_torus_of_its_shape(string lattice, string firstPanel, double? level)
    {
        var panel = Figure($"crossings-{lattice}").Panels[0];

        Assert.Equal((firstPanel, level), (panel.Y.Label, panel.ReferenceLines.SingleOrDefault()?.Y));
    }

    [Fact]
    public void The_figures_of_a_random_graph_count_sites_and_say_that_they_average_samples()
    {
        var figure = Figure("susceptibility-random-regular-3");

        Assert.Equal(("V", "χ"), (figure.X.Label, figure.Panels[0].Y.Label));
        Assert.Contains("Averages over 3 samples of disorder", string.Join(' ', Gallery.Texts(figure)));
        Assert.Equal("s", Figure("cluster-collapse-random-regular-3").X.Label);
        Assert.DoesNotContain("samples", Figure("crossings-dice").Caption);
    }

    [Fact]
    public void A_users_name_stays_text_in_the_page_the_figures_and_the_exports()
    {
        var page = File.ReadAllText(files.Folder.PathOf("report.html"));
        var svg = XElement.Load(files.Folder.PathOf("figures", Figure("crossings-img-src").Name + ".svg"));

        Assert.DoesNotContain("<img src=x>", page);
        Assert.Contains(": =&lt;img src=x&gt;/../a_b^(2), é XY</h3>", page);
        Assert.EndsWith($": {Name} XY", svg.Elements().First().Value);
        Assert.Contains($",\"'{Name}\",", File.ReadAllText(files.Folder.PathOf("bins.csv")));
    }

    [Fact]
    public void The_carlo_export_says_which_points_average_samples()
    {
        var tasks = JsonNode.Parse(File.ReadAllText(files.Folder.PathOf("results.json")))!.AsArray();

        var diluted = tasks.First(task => (double)task!["parameters"]!["site_dilution"]! == 0.3)!;
        var whole = tasks.First(task => (string?)task!["parameters"]!["lattice"] == Name)!;
        Assert.Equal((3, null), ((int?)diluted["parameters"]!["samples"], (int?)whole["parameters"]!["samples"]));
        Assert.Null(diluted["results"]!["chi"]!["rebin_len"]);
        Assert.True((double)diluted["results"]!["chi"]!["error"]! > 0);
    }

    private Figure Figure(string start) => files.Figures.First(figure => figure.Name.StartsWith(start, StringComparison.Ordinal));

    public sealed class StoredFiles : IAsyncLifetime
    {
        private const string Sweep = $$"""
            seed = 3, thermalization = 20, bins = 6, bin-size = 2, sizes = [4, 6], measure = [clusters]
            xy { delta = [0.6pi, 0.7pi] }
            samples = ${xy} { replicas = 3 }
            models = [
              ${xy} { lattice = [dice, chain] }
              ${xy} { lattice = diamond, sizes = [2], components = 3, sense = exclusion }
              ${xy} { lattice { name = strip, base = square, open = [y] } }
              ${xy} { lattice { name = kite, edges = [[0, 1], [1, 2], [2, 0], [2, 3]] } }
              ${xy} {
                lattice {
                  name = "{{Name}}", cell = [[2, 0], [0, 1]], sites = [[0, 0]], bonds = [[0, 0, 1, 0], [0, 0, 0, 1]]
                }
              }
              ${samples} { lattice { name = holes, base = lieb, site-dilution = 0.3 } }
              ${samples} { lattice { name = cuts, base = cubic, bond-dilution = 0.2 }, sizes = [4] }
              ${samples} { lattice { name = dust, base = chain, site-dilution = 0.999 }, sizes = [4], measure = [] }
              ${samples} { lattice { name = gaps, base = chain, bond-dilution = 0.3 }, sizes = [40] }
              ${samples} { lattice { random-regular = 3 }, sizes = [12, 20] }
              { lattice { name = holes, base = lieb, site-dilution = 0.3 }, N = 5, p-prime = 2, sizes = [4], replicas = 3 }
            ]
            """;

        internal TemporaryDirectory Folder { get; } = new();

        internal IReadOnlyList<Figure> Figures { get; private set; } = [];

        public async ValueTask InitializeAsync()
        {
            await StoredSweep.RunAsync(Folder.Root, Sweep);
            using var store = RunStore.OpenSnapshot(Folder.Root, damaged: null);
            var run = new RunAnalysis(new Provenance(store.Sweep), store);
            run.WriteAll(Folder);
            Exports.Write(Folder.PathOf("spins.h5"), ExportFormat.Spins, run, store);
            Figures = SweepFigures.Of(run.Results);
        }

        public ValueTask DisposeAsync()
        {
            Folder.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
