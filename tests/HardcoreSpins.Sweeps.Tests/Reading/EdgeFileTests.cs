using System.Globalization;
using System.IO.Compression;
using System.Text;
using HardcoreSpins.Sweeps.Hocon;
using HardcoreSpins.Sweeps.Reading;

namespace HardcoreSpins.Sweeps.Tests.Reading;

public sealed class EdgeFileTests : IDisposable
{
    // A triangle with a tail, whose sites cannot be numbered in another order unseen. Site 10 tells 's10' from 's2' by value.
    private static readonly (int Site, int Other)[] Edges =
        [(1, 2), (0, 1), (2, 0), (2, 3), (3, 4), (5, 4), (5, 6), (6, 7), (7, 8), (8, 9), (9, 10)];

    private static readonly Geometry Expected = Geometry.OfGraph("expected", sites: 11, Edges);

    private readonly TemporaryDirectory _directory = new();

    public void Dispose() => _directory.Dispose();

    /// <param name="line">{0} and {1} are its sites from 0, {2} and {3} from 1; {4} and {5} its row from 0 and 1.</param>
    [Theory]
    [InlineData("", "{0} {1}\n")]
    [InlineData("", "{3}\t{2}\r\n")]
    [InlineData("", "  {0}   {1}  \r")]
    [InlineData("", "{0} {1} {{}}\n")]
    [InlineData("", "{0} {1} {{'weight': 1}}\n")]
    [InlineData("", "{0},{1},{{'weight': np.float64(1.0)}}\n")]
    [InlineData("", "({0}, 0) ({1}, 0) {{}}\n")]
    [InlineData("", "s{0} s{1} 1.0\n")]
    [InlineData("", "{0:0.000000e+00} {1:0.000000e+00}\n")]
    [InlineData("", "[{0}, {1}],\n")]
    [InlineData("", "{0} -- {1};\n")]
    [InlineData("", "{0},\t{1} # a bond\n\n")]
    [InlineData("# 11 sites\n% and 11 edges\n", "{0} {1}\n")]
    [InlineData("```\n", "{0} {1}\n")]
    [InlineData("source,target\n", "{0},{1}\n")]
    [InlineData("i j\n", "{2} {3}\n")]
    [InlineData("sep=;\nMy graph of 2024;;\n;;\nVon;Nach;Gewicht\n", "{0};{1};1,0;;\n")]
    [InlineData("\"from\",\"to\",\"weight\"\n", "\"site {0}\",\"site {1}\",\"1\"\n")]
    [InlineData("Edges of my graph\nSource\tTarget\n", "site {0}\tsite {1}\n")]
    [InlineData("Id,Target,Source,Type,Weight\n", "{4},n{1},n{0},Undirected,1\n")]
    [InlineData(",source,target\n", "{4},{0},{1}\n")]
    [InlineData(",0,1\n", "{4},{0},{1}\n")]
    [InlineData("\"\",\"V1\",\"V2\"\n", "\"{5}\",{2},{3}\n")]
    [InlineData("\"V1\" \"V2\"\n", "\"{5}\" {2} {3}\n")]
    [InlineData(",,\n", ",{0},{1}\n")]
    public void An_edge_file_works_as_people_save_it(string header, string line)
    {
        var sweep = Read(Encoding.UTF8.GetBytes(header + Lines(line)));

        Assert.Equal(Expected, GraphOf(sweep));
        Assert.Empty(sweep.Warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void Every_encoding_gives_the_same_graph(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);

        var sweep = Read([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Lines("né{0},né{1}\r\n"))]);

        Assert.Equal(Expected, GraphOf(sweep));
    }

    [Fact]
    public void Sites_may_have_the_names_of_a_header() => Assert.Equal(
        Geometry.OfGraph("flow", sites: 3, [(0, 1), (1, 2), (0, 2)]), GraphOf(Read([.. "a source\nsource target\na target"u8])));

    [Fact]
    public void A_zipped_file_is_unzipped()
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionMode.Compress))
            zip.Write(Encoding.UTF8.GetBytes(Lines("{0} {1}\n")));

        Assert.Equal(Expected, GraphOf(Read(zipped.ToArray())));
    }

    [Theory]
    [InlineData("left,right\n", "s{0},s{1}\n", ":1: this line is read as a header")]
    [InlineData("", "{2}0 {3}0\n", ": no edge has site 11")]
    [InlineData("", "{0} {1} {{'colour': 'red'}}\n", ":1: attributes such as 'colour' are ignored")]
    public void A_guess_is_told(string header, string line, string warning)
    {
        var sweep = Read(Encoding.UTF8.GetBytes(header + Lines(line)));

        Assert.Equal(Expected, GraphOf(sweep));
        Assert.StartsWith(_directory.PathOf("tiling.txt") + warning, Assert.Single(sweep.Warnings));
    }

    [Theory]
    [InlineData("", ": there are no edges")]
    [InlineData("# nothing\nsource,target\n", ": there are no edges")]
    [InlineData("0 1\n\n2\n", ":3: an edge needs two sites, but this line has '2'")]
    [InlineData("0,1\n,2\n", ":2: an edge needs two sites")]
    [InlineData("0\t2\t1\n2\t\t1\n", ":2: an edge needs two sites")]
    [InlineData("0,2,1\n2,-,1\n", ":2: '-' is no number")]
    [InlineData("0 1\r\n1 1\r\n", ":2: this edge joins site 1 to itself")]
    [InlineData("a b\nb c\nb a\n", ":3: the edge from b to a is given twice, first on line 1")]
    [InlineData("0 1 1\n1 2 0.5\n", ":2: this edge has the weight '0.5'")]
    [InlineData("0;1;1,5\n", ":1: this edge has the weight '1,5'")]
    [InlineData("0 1 {'weight': 2}\n", ":1: this edge has the weight '2'")]
    [InlineData("from,to,J\n0,1,-1\n", ":2: this edge has the weight '-1'")]
    [InlineData("a b c\nb c d\n", ":1: 'c' follows two sites")]
    [InlineData("0 1\n1 -2\n", ":2: there is no site -2")]
    [InlineData("0,1\n#DIV/0!,2\n", ":2: '#DIV/0!' is a spreadsheet's error")]
    [InlineData("0.5 0.25\n", ":1: there is no site 0.5")]
    [InlineData("0 1\n1 2\n2 O\n", ":3: 'O' is no number, as the other sites are")]
    [InlineData("0 l\n1 2\n2 0\n", ":1: 'l' is no number")]
    [InlineData("4 6\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n", ":1: this seems to count the sites and the edges")]
    [InlineData("PK\u0003\u0004", ": this is a workbook")]
    [InlineData("<?xml version=\"1.0\"?>", ": this is XML")]
    public void A_fault_is_refused_with_its_file_line_and_cause(string text, string message) => Assert.StartsWith(
        _directory.PathOf("tiling.txt") + message,
        Assert.Throws<BadInputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message);

    [Fact]
    public void A_file_past_the_limit_is_refused_unread()
    {
        using (var sparse = File.Create(_directory.PathOf("huge.txt")))
            sparse.SetLength(SweepLimits.EdgeFileBytes + 1L);

        Assert.Contains("256 MB at most", Assert.Throws<BadInputException>(() => SweepFile.Read(SweepWith("huge.txt"))).Message);
    }

    [Fact]
    public void The_first_edge_past_the_limit_is_refused()
    {
        var edges = new EdgeCollector(new Place("many", Line: null), edge => new Place("many", edge + 1), new WarningList());
        for (var edge = 0; edge < Geometry.MaxGraphBonds; edge++)
            edges.Add("0", "1");

        var refusal = Assert.Throws<BadInputException>(() => edges.Add("0", "1"));

        Assert.StartsWith("many:4194305: a graph may have 4,194,304 edges at most", refusal.Message);
    }

    [Fact]
    public void Noise_gives_a_graph_or_a_message_that_names_the_file()
    {
        string[] pieces =
        [
            "0", "1", "2", "3 4\n", "a", " ", "\t", ",", ";", "|", "\n", "\r", "\"", "'", "(", ")", "[", "]", "{", "}", "#", "-",
            "source,target", "weight", "1e99", "\u00A0", "'weight': ",
        ];
        var random = new Random(5);
        var graphs = 0;
        for (var attempt = 0; attempt < 5000; attempt++)
        {
            try
            {
                new EdgeFileReader("noise", new WarningList()).Read(string.Concat(random.GetItems(pieces, random.Next(12))));
                graphs++;
            }
            catch (BadInputException refusal)
            {
                Assert.StartsWith("noise:", refusal.Message);
            }
        }

        Assert.InRange(graphs, 100, 4900);
    }

    private static string Lines(string line) => string.Concat(Edges.Select((edge, row) => string.Format(
        CultureInfo.InvariantCulture, line, edge.Site, edge.Other, edge.Site + 1, edge.Other + 1, row, row + 1)));

    private static Geometry GraphOf(Sweep sweep) => Assert.Single(sweep.Points).Point.Model.Geometry;

    private string SweepWith(string path) =>
        _directory.Write("scan.conf", $"lattice {{ edges = \"{path}\" }}, models = [{{ delta = 0.5pi }}]");

    private Sweep Read(byte[] bytes)
    {
        File.WriteAllBytes(_directory.PathOf("tiling.txt"), bytes);
        return SweepFile.Read(SweepWith("tiling.txt"));
    }
}
