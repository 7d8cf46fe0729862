using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;

namespace HardcoreSpins.Analysis.Tests.Helicity;

/// <summary>The fit on made-up spectra with a known flow, lattice corrections and correlated noise.</summary>
public class HelicityFitTests
{
    internal const double Critical = 0.557;
    private const int Bins = 128;

    [Fact]
    public void The_errors_of_a_margin_are_honest()
    {
        var (random, model) = (new Random(3), Model.XY(0.555));
        var (x, w) = Start(model.DeltaOverPi);
        var solutions = Enumerable.Range(0, 120)
            .Select(_ => HelicitySolution.Of(model, Points(model, x, w, random), new())).ToArray();

        Coverage.AssertHonest(
            solutions.Select(one => (Estimate?)one.Margin), x - VortexFlow.Universal.CriticalStiffness(w), "margin");
        Coverage.AssertHonest(solutions.Select(one => (Estimate?)one.W), w, "w");
        Assert.InRange(solutions.Average(one => one.Quality.Chi2PerDof.Value), 0.9, 1.1);
    }

    [Fact]
    public void The_zero_of_the_margins_is_the_best_estimate_and_decides_the_phases()
    {
        var random = new Random(4);
        var results = SweepResults.From(
            from delta in new[] { 0.55, 0.555, 0.56, 0.565, 0.57 }
            from point in Points(Model.XY(delta), Start(delta).X, Start(delta).W, random)
            select point);
        var (fit, transition) = (results[SweepFits.DeltaCHelicity], results.Transitions.Single());

        Simulation.AssertAgrees(Critical, fit.Estimate, 1e-4);
        Assert.All(fit.Variations, variation => Simulation.AssertAgrees(Critical, variation.Estimate, 3e-4));
        Assert.Equal(HelicityForm.Variations.Count + 2, fit.Variations.Count);
        Assert.Equal(
            ("helicity modulus", fit.Estimate, fit.SystematicError),
            (transition.Method, transition.DeltaOverPi, transition.SystematicError));
        Assert.Equal(
            ["critical", "critical", "paramagnetic", "paramagnetic", "paramagnetic"],
            results.Models.Select(one => one.PhaseName));

        var (x, w) = Start(0.55);
        for (var step = 0; step < 400; step++)
            (x, w) = VortexFlow.Universal.Run(x, w, 1);
        Simulation.AssertAgrees(0.5 / (2 + x), results.Models[0][Exponents.EtaHelicity], 3e-4);
    }

    [Theory]
    [InlineData(-0.02, true)]
    [InlineData(0.02, false)]
    public void A_lattice_that_is_too_soft_before_vortices_fit_has_its_transition_where_they_first_do(double x, bool isSoft)
    {
        var model = Model.XY(2.0 / 3).On(Geometry.Triangular);
        var fit = SweepResults.From(Points(model, x, 0, new Random(5)))[SweepFits.DeltaCHelicity];

        Assert.Equal(isSoft ? new Estimate(2.0 / 3, 0) : null, fit.Estimate);
    }

    // Two tori that share a wave differ by their shortfalls alone. Here the pairs are summed on the lattice itself.
    [Theory]
    [InlineData("square", 0.0)]
    [InlineData("square", -0.25)]
    [InlineData("triangular", 0.15)]
    public void The_shortfall_of_the_torus_is_that_of_a_lattice_coulomb_gas(string lattice, double x)
    {
        var geometry = Geometry.Named(lattice);
        var (small, large) = (PairSpectrum(geometry, 96, x), PairSpectrum(geometry, 192, x));
        double H(int n) => TorusShortfall.Of(geometry, n, x);

        // From the longest wave of one torus to that of the other, w changes by this factor.
        var decay = Math.Pow(2, -2 * x);
        var w = (large(1) - small(1)) / ((x == 0 ? Math.Log(2) : (1 - decay) / (2 * x)) + H(1) * (1 - decay));
        foreach (var n in new[] { 1, 2, 4 })
            Assert.Equal(1, (large(2 * n) - small(n)) / (w * Math.Pow(n, 2 * x) * (H(n) - H(2 * n))), 0.03);
    }

    private static Func<int, double> PairSpectrum(Geometry geometry, int side, double x)
    {
        var (cos, power) = (Array.ConvertAll([.. Enumerable.Range(0, side)], i => Math.Cos(Math.Tau * i / side)), 4 + 2 * x);
        var green = new System.Numerics.Complex[side * side];
        var extents = geometry.Bonds.Sum(bond => bond.To.Y * bond.To.Y) * geometry.CellArea;
        for (var k = 1; k < green.Length; k++)
            green[k] = extents / geometry.Bonds.Sum(
                bond => 2 - 2 * cos[(bond.To.X * (k % side) + bond.To.Y * (k / side) + side) % side]);
        for (var pass = 0; pass < 2; pass++)
        {
            var rows = green.Chunk(side).ToArray();
            Array.ForEach(rows, row => Fourier.Forward(row, FourierOptions.NoScaling));
            green = [.. Enumerable.Range(0, side * side).Select(k => rows[k % side][k / side])];
        }

        var ofRow = new double[side];
        for (var r = 1; r < green.Length; r++)
            ofRow[r / side] +=
                Math.Exp(-power * Math.Tau * (green[0] - green[r]).Real / green.Length) * Windings(r) / Windings(0);
        return n => ofRow.Select((weight, v) => weight * (1 - cos[n * v % side])).Sum() / (2 - 2 * cos[n]);

        double Windings(int r) => Enumerable.Range(0, 16).Sum(image =>
        {
            var (a, b, _) = geometry.InSpace(new(r % side + (image % 4 - 2) * side, r / side + (image / 4 - 2) * side));
            return Math.Exp(-power * Math.PI * (a * a + b * b) / (geometry.CellArea * side * side));
        });
    }

    /// <summary>A point of a made-up square lattice whose transition is at <see cref="Critical"/>.</summary>
    internal static PointResult MadeUp(Point point, int bins, Random random)
    {
        var (x, w) = Start(point.Model.DeltaOverPi);
        return Spectra(point, x, w, random, bins);
    }

    private static (double X, double W) Start(double delta) =>
        (0.035 - 7.5 * (delta - Critical),
            VortexFlow.Universal.CriticalLine(0.035) * Math.Pow((delta - 0.5) / (Critical - 0.5), 6));

    private static PointResult[] Points(Model model, double x, double w, Random random) =>
        Array.ConvertAll([24, 48, 96], side => Spectra(new(model, Torus.Square(side)), x, w, random));

    private static PointResult Spectra(Point point, double x0, double w0, Random random, int count = Bins)
    {
        var (side, schedule) = (point.Size.Length, Schedule.For(point) with { Measure = Measure.Gradients });
        var (layout, waves, bins) = (BinLayout.For(point, schedule), side / 4, new PointAccumulator(point, schedule, count));
        var (longitudinal, cross) = (Math.PI / (2 + x0) - 3 * w0, -0.5 * w0);
        var exact = Array.ConvertAll([.. Enumerable.Range(1, waves)], n =>
        {
            var k = Math.Tau * n / side;
            var (x, w) = VortexFlow.Universal.Run(x0, w0, Math.Log(HelicitySolution.Phase / k));
            var helicity = (2 + x + w * TorusShortfall.Of(point.Model.Geometry, n, x - w * Math.Log(n) / 2)) / Math.PI;
            return (Longitudinal: longitudinal + 0.002 * k * k + 0.5 / side / side, Cross: cross * (1 - 0.2 * k * k),
                Transverse: longitudinal - helicity * Math.Pow(longitudinal - cross, 2) + w0 * k * k * (0.2 - 0.2 * Math.Log(k)));
        });
        for (var bin = 0; bin < count; bin++)
        {
            // A vortex pair adds to all longer waves at once.
            var (means, pairs) = (new double[layout.Length], 0.0);
            Array.Fill(means, 1);
            var spectra = means.AsSpan(layout[Measure.Gradients]);
            for (var n = waves; n >= 1; n--)
            {
                pairs += Normal.Sample(random, 0, 0.03 * w0 / n);
                spectra[n - 1] = exact[n - 1].Longitudinal + Normal.Sample(random, 0, 0.004);
                spectra[waves + n - 1] = exact[n - 1].Transverse + pairs + Normal.Sample(random, 0, 0.003 * w0);
                spectra[2 * waves + n - 1] = exact[n - 1].Cross - 0.2 * pairs + Normal.Sample(random, 0, 0.1 * w0);
            }
            bins.Add(0, new(bin, means));
        }
        return bins.Result;
    }
}
