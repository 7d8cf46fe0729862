namespace HardcoreSpins.Analysis.Tests;

/// <summary>ln Z/V of graphs that can be solved, as a function of Δ in radians.</summary>
internal static class ExactEntropy
{
    public static Measure Entropy { get; } = MeasureNames.Named("entropy").Value;

    public static Measure Pressure { get; } = MeasureNames.Named("pressure").Value;

    /// <summary>Every bond of a forest is free of the others.</summary>
    public static Func<double, double> OfForest(int components, int bonds, int sites) =>
        delta => Math.Log(Eigenvalue(components, 0, delta)) * bonds / sites;

    /// <summary>Z is the trace of a power of the bond's kernel, whose eigenfunctions are the spherical harmonics.</summary>
    public static Func<double, double> OfRing(int components, Sense sense, int sites) => delta =>
    {
        var sign = sense == Sense.Exclusion ? -1 : 1;
        var terms = Enumerable.Range(0, 500).Select(degree =>
            Harmonics(components, degree) * Math.Pow(Math.Pow(sign, degree) * Eigenvalue(components, degree, delta), sites));
        return Math.Log(terms.Sum()) / sites;
    };

    /// <summary>XY spins that all exclude each other are hard rods on a circle.</summary>
    public static Func<double, double> OfHardRods(int sites) =>
        delta => Math.Log(1 - sites * (Math.PI - delta) / Math.Tau) * (sites - 1) / sites;

    public static double SlopeOf(Func<double, double> entropy, double delta)
    {
        var step = 1e-4 * Math.Min(delta, Math.PI - delta);
        return (entropy(delta + step) - entropy(delta - step)) / (2 * step);
    }

    /// <summary>Counts the configurations of clock spins, site by site.</summary>
    public static double ByCounting(Model model, SiteGraph graph)
    {
        var n = model.N.Value;
        var middle = model.Sense == Sense.Inclusion ? 0 : n / 2.0;
        var spins = new int[graph.Sites];
        return Math.Log(Count(0)) / graph.Sites;

        long Count(int site)
        {
            if (site == spins.Length)
                return 1;
            if (!graph.IsPresent(site))
                return Count(site + 1);
            var count = 0L;
            for (spins[site] = 0; spins[site] < n; spins[site]++)
                count += FitsEarlierSites(site) ? Count(site + 1) : 0;
            return count;
        }

        bool FitsEarlierSites(int site)
        {
            foreach (var other in graph.NeighboursOf(site))
            {
                if (other < site && 2 * Math.Abs(Math.IEEERemainder(spins[site] - spins[other] - middle, n)) > model.PPrime)
                    return false;
            }
            return true;
        }
    }

    private static double Harmonics(int components, int degree) => components switch
    {
        2 => degree == 0 ? 1 : 2,
        3 => 2 * degree + 1,
        _ => (degree + 1.0) * (degree + 1),
    };

    private static double Eigenvalue(int components, int degree, double delta) => components switch
    {
        2 => SineOver(degree, delta) / Math.PI,
        3 => (Legendre(degree - 1, Math.Cos(delta)) - Legendre(degree + 1, Math.Cos(delta))) / (2 * (2 * degree + 1)),
        _ => (SineOver(degree, delta) - SineOver(degree + 2, delta)) / (Math.PI * (degree + 1)),
    };

    private static double SineOver(int k, double delta) => k == 0 ? delta : Math.Sin(k * delta) / k;

    // It is 1 for the degree −1 too.
    private static double Legendre(int degree, double x)
    {
        var previous = 1.0;
        var current = 1.0;
        for (var n = 1; n <= degree; n++)
            (previous, current) = (current, ((2 * n - 1) * x * current - (n - 1) * previous) / n);
        return current;
    }
}
