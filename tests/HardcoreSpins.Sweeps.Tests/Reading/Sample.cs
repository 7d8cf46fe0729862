namespace HardcoreSpins.Sweeps.Tests.Reading;

internal static class Sample
{
    /// <summary>A file that uses every key.</summary>
    public const string Text = """
        name = "kt-transition"          # façade: a comment beyond ASCII
        seed = 2021
        sizes = [8, 16, 24, 40, 60, 80]

        models = [
          { delta = [0.5pi, 0.56pi] }   // no N: XY
          { delta = { from = 0.44pi, to = 0.48pi, step = 0.02pi }, sense = exclusion }
          { N = 16, p-prime = 9 }
          { N = [3, 5, 7], p-prime = 2, sizes = [24, 4x32], bins = 200 }
        ]

        thermalization = 500
        bins = 300
        bin-size = 20
        replicas = 2
        update = reflect
        start = aligned
        measure = [bonds, vortices]
        moves-per-step = 8
        target-error { chi = 0.1% }
        fit { min-size = 16 }
        """;

    public const string OnePoint = "sizes = [8]\nmodels = [{ delta = 0.5pi }]\n";

    public static string PathOf(string file) =>
        Repository.PathOf("tests", "HardcoreSpins.Sweeps.Tests", "Reading", "Files", file);

    public static Sweep ReadFile(string file) => SweepFile.Read(PathOf(file));

    public static string Sizes(Sweep sweep) => string.Join(' ', sweep.Points.Select(point => point.Point.Size));

    public static void AssertSame(Sweep expected, Sweep actual)
    {
        Assert.Equal((expected.Name, expected.Seed), (actual.Name, actual.Seed));
        Assert.Equal(expected.Points, actual.Points);
        Assert.Equal(expected.Fit, actual.Fit);
    }

    public static string Refusal(string text, params string[] overrides) =>
        Assert.Throws<BadInputException>(() => SweepFile.Parse(text, overrides)).Message;
}
