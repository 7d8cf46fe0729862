namespace HardcoreSpins.Sweeps.Tests.Reading;

/// <summary>Text that is valid HOCON, or nearly, and means something else than it seems to.</summary>
public class SlipTests
{
    [Theory]
    [InlineData("missing-comma.conf", ":5: ", "a comma is missing, as in [${narrow}, ${wide}]")]
    [InlineData("own-key-named-L.conf", ":3: ", "L is another name for sizes")]
    public void A_file_with_a_slip_is_refused(string file, string line, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => Sample.ReadFile(file)).Message;

        Assert.Contains(file + line, message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("a { delta = 0.1pi }, b { delta = 0.2pi }, models += ${a} ${b}", "a comma is missing")]
    [InlineData("a { delta = 0.1pi }, models += [{ delta = 0.2pi } ${a}]", "a comma is missing")]
    [InlineData("a { delta = 0.1pi }, b { N = 3, p' = 2 }, models += [${a} ${b}]", "a comma is missing")]
    [InlineData("t { bins = 5 }, models += [${t} { delta = 0.1pi } ${t} { delta = 0.2pi }]", "a comma is missing")]
    [InlineData("a { p' = 3 }, b { p' = 5 }, models += [{ N = 8 } ${a} ${b}]", "a comma is missing")]
    [InlineData("a { from = 2, to = 4 }, b { from = 8, to = 9 }, sizes += [${a} ${b}]", "a comma is missing")]
    [InlineData("Bins = 4, bins = ${Bins}0", "'Bins' and 'bins' are one key")]
    [InlineData("sizes.0 = 8", "by their position")]
    [InlineData("sizes[0] = 8", "by their position")]
    [InlineData("measure.0 = bonds", "by their position")]
    [InlineData("models.0.bins = 8", "by their position")]
    [InlineData("bins = ${sizes.0}", "by their position")]
    [InlineData("models += { delta = pi, sizes -= 8 }", "-= is not supported")]
    [InlineData("-- bins = 7", "put # before a comment")]
    [InlineData("_bins = 7", "unknown key '_bins'")]
    [InlineData("sizes += [4x2,048]", "as in 4x2048")]
    [InlineData("sizes += [2..2,048]", "as in 2..2048")]
    public void A_slip_is_refused_with_its_line_and_cause(string line, string cause)
    {
        var message = Sample.Refusal(Sample.OnePoint + line);

        Assert.StartsWith("sweep.conf:3: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("a { delta = 0.1pi }, models += [${a} { delta = 0.2pi }]", "is a comma missing")]
    [InlineData("a { delta = 0.1pi }, b { delta = 0.2pi }, both = ${a} ${b}, models += ${both}", "is a comma missing")]
    [InlineData("L = 4", "L is another name for sizes")]
    [InlineData("name = run#3", "a comment begins right after 'run'")]
    [InlineData("models += { delta = pi//2\n}", "a comment begins right after 'pi'")]
    [InlineData("models += { delta = pi, sizes =+32 }", "write +=")]
    [InlineData("t.target-error.chi = 1%, models += ${t} { delta = pi, target-error {} }", "keeps 'chi'")]
    [InlineData("t.L { from = 8, to = 64, step = 8 }, models += ${t} { delta = pi, L { from = 2, to = 6 } }", "keeps 'step'")]
    [InlineData("sense = exclusion, models += { delta = 0.1pi, sense = ${sense} }", "the one on line 2 has none")]
    [InlineData("# note\rbins = 7\n", "carriage return")]
    public void What_may_be_a_slip_gets_a_warning(string line, string cause)
    {
        var warning = Assert.Single(SweepFile.Parse(Sample.OnePoint + line).Warnings);

        Assert.StartsWith("sweep.conf:3: ", warning);
        Assert.Contains(cause, warning);
    }

    [Theory]
    [InlineData("my.size = 4, sizes += ${my.size}", "my.szie=6", "changes nothing")]
    [InlineData("t.bins = 4, models += ${t} { delta = pi, bins = 5 }", "t.bins=6", "changes nothing")]
    [InlineData("target-error.chi = 1%", "target-error={}", "keeps 'chi'")]
    [InlineData("target-error.chi = 1%", "target-error={binder=1e-3}", "keeps 'chi'")]
    [InlineData("", "models.delta=0.3pi", "replaces the whole list 'models' on line 2")]
    public void An_override_that_does_not_do_what_it_seems_to_gets_a_warning(string line, string setting, string cause)
    {
        var warning = Assert.Single(SweepFile.Parse(Sample.OnePoint + line, setting).Warnings);

        Assert.StartsWith($"--set {setting}: ", warning);
        Assert.Contains(cause, warning);
    }

    [Theory]
    [InlineData("long { bins = 5 }, a { delta = 0.1pi }, models += [${long} ${a}]", 2)]
    [InlineData("a { delta = 0.1pi }, models += [${a}, ${a} { delta = 0.2pi }]", 3)]
    [InlineData("a { N = 8, p' = 3 }, big { N = 16 }, models += [${a} ${big}]", 2)]
    [InlineData("a { delta = pi, bins = 5 }, models += ${a} { delta = null, N = 3, p' = 2 }", 2)]
    [InlineData("my.angle = 0.1, models += { delta = ${my.angle}pi }", 2, "my.angle=0.2", "my.angle=0.3")]
    [InlineData("extra = [4], sizes += ${extra}", 1, "extra=[]")]
    [InlineData("target-error.chi = 1%", 1, "target-error.binder=1e-3")]
    [InlineData("_sizes = [4, 6], models += { delta = pi, sizes = ${_sizes} }", 3)]
    [InlineData("bins = 5# five\n# page\f\n# one\u2028# two", 1)]
    public void What_only_resembles_a_slip_passes_in_silence(string line, int points, params string[] overrides)
    {
        var sweep = SweepFile.Parse(Sample.OnePoint + line, overrides);

        Assert.Equal(points, sweep.Points.Count);
        Assert.Empty(sweep.Warnings);
    }

    [Theory]
    [InlineData("\u2028")]
    [InlineData("\u2029")]
    [InlineData("\u0085")]
    [InlineData("\f")]
    public void A_stray_break_ends_a_setting_but_no_comment_and_no_numbered_line(string stray)
    {
        var text = File.ReadAllText(Sample.PathOf("separator-in-comment.conf")).Replace("\u2028", stray);

        Assert.All([text, text.Replace("\n", "\r\n"), text.Replace('\n', '\r')], saved =>
        {
            var sweep = SweepFile.Parse(saved);
            Assert.Equal(1000, sweep.Points[0].Bins);
            Assert.Matches("^sweep.conf:2: .*'bins = 7' is ignored$", Assert.Single(sweep.Warnings));
        });
        Assert.StartsWith("sweep.conf:3: bins", Sample.Refusal($"{Sample.OnePoint}seed = 2{stray}bins = 0"));
        Sample.AssertSame(SweepFile.Parse(Sample.Text), SweepFile.Parse(Sample.Text.Replace("\n", stray)));
    }

    [Theory]
    [InlineData("sizes = [8, 16], models { delta = 0.5pi, sizes += 32 }", 1)]
    [InlineData("m { delta = 0.5pi, sizes = 8 }, m.sizes += 32, models = ${m}", 1)]
    [InlineData("a { delta = 0.3pi }, b { delta = 0.5pi }, sizes = 32, models = [${a} ${b}]", 1)]
    [InlineData("_sizes = 32, -- seed = 7, models { delta = 0.5pi }", 7)]
    [InlineData("# pasted\u2028seed = 7\nsizes = 32, models { delta = 0.5pi }", 7)]
    public void A_text_that_the_first_release_misread_and_stored_keeps_that_meaning(string text, long seed)
    {
        var point = new Point(Model.XY(0.5), Torus.Square(32));

        var sweep = SweepFile.ParseStored(new SweepSource("old.conf", text, []), seed, [point.Key]);

        Assert.Equal((seed, point), (sweep.Seed, Assert.Single(sweep.Points).Point));
        Sample.AssertSame(sweep, SweepFile.Parse(sweep.Source with { Overrides = ["bins=1000"] }));
    }

    [Fact]
    public void A_text_that_is_stored_today_keeps_todays_meaning()
    {
        var sweep = Sample.ReadFile("append-in-model.conf");

        Sample.AssertSame(sweep, SweepFile.ParseStored(sweep.Source, sweep.Seed, sweep.Points.Select(point => point.Point.Key)));
    }
}
