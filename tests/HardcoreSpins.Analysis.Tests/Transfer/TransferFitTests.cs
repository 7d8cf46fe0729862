using HardcoreSpins.Transfer;

namespace HardcoreSpins.Analysis.Tests.Transfer;

public class TransferFitTests
{
    private static readonly double LiebsEntropy = 1.5 * Math.Log(4.0 / 3);

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    public void At_p_prime_two_the_exact_values_lie_within_the_errors_at_every_largest_width(int n)
    {
        var model = Model.Clock(n, 2);
        var spectra = Spectra(model, 4, 16);
        for (var count = 6; count <= spectra.Length; count++)
        {
            var fits = Fits(model, spectra[..count]);
            foreach (var suffix in new[] { "", TransferFits.OddSuffix })
            {
                AssertCovers(3.0 / (n * n), fits[TransferFits.Eta + suffix]);
                AssertCovers(1, fits[TransferFits.CentralCharge + suffix]);
                AssertCovers(LiebsEntropy, fits[TransferFits.Entropy + suffix]);
            }
        }

        var best = Fits(model, spectra);
        Assert.InRange(best[TransferFits.Eta].Estimate.Value.Error.Value * n * n, 0, 0.002);
        Assert.InRange(best[TransferFits.CentralCharge].Estimate.Value.Error.Value, 0, 0.002);
        Assert.InRange(best[TransferFits.Entropy].Estimate.Value.Error.Value, 0, 1e-5);
    }

    [Theory]
    [InlineData(5, 3, 11)]
    [InlineData(7, 4, 8)]
    [InlineData(9, 5, 7)]
    public void Other_families_have_a_central_charge_of_one_within_its_error(int n, int pPrime, int widest)
    {
        var model = Model.Clock(n, pPrime);
        var spectra = Spectra(model, 4, widest);

        Assert.All(Enumerable.Range(1, spectra.Length).Select(count => Fits(model, spectra[..count])[TransferFits.CentralCharge])
            .Where(fit => fit.Estimate is not null).DefaultIfEmpty(), fit => AssertCovers(1, fit));
    }

    [Fact]
    public void The_four_state_Potts_antiferromagnet_has_its_known_entropy_and_no_exponent()
    {
        var fits = Fits(Model.Clock(4, 3), Spectra(Model.Clock(4, 3), 4, 10));

        AssertCovers(Math.Log(2.33606), fits[TransferFits.Entropy]);
        Assert.InRange(fits[TransferFits.Entropy].Estimate.Value.Error.Value, 0, 0.002);
        Assert.Null(fits[TransferFits.Eta].Estimate);
        Assert.Contains("paramagnet", fits[TransferFits.Eta].Note);
    }

    [Fact]
    public void The_papers_fits_are_exact_for_data_of_their_own_form()
    {
        static Spectrum[] WithXi(Func<int, double> xi) =>
            [.. Enumerable.Range(2, 8).Select(w => new Spectrum(w, 2, 1, default, 1 / xi(w), false))];
        var model = Model.Clock(5, 3);
        // Widths below 4 are left out, so spoiling them changes nothing.
        var linear = Fits(model, WithXi(w => w < 4 ? 99 : w / (Math.PI * 0.3) + 0.7));
        var inverseSquare = Fits(model, WithXi(w => w / (Math.PI * (0.3 - 0.5 / (w * w)))));

        Assert.Equal(0.3, linear[TransferFits.EtaLinear].Estimate.Value.Value, 1e-12);
        Assert.Equal(0.3, inverseSquare[TransferFits.EtaInverseSquare].Estimate.Value.Value, 1e-12);
    }

    [Fact]
    public void On_the_narrow_cylinders_of_a_family_the_linear_fit_overshoots_and_the_other_falls_short()
    {
        var members =
            from n in new[] { 3, 5, 7, 9 }
            from spectrum in Spectra(Model.Clock(n, 2), 4, 9)
            select (Model.Clock(n, 2), spectrum);
        var fits = TransferFits.OfFamily(members).ToDictionary(fit => fit.Name, fit => fit.Estimate.Value.Value);

        Assert.InRange(fits[TransferFits.EtaLinear], 3.05, 3.25);
        Assert.InRange(fits[TransferFits.EtaInverseSquare], 2.9, 3);
    }

    [Fact]
    public void One_width_gives_no_fit_but_the_reasons() =>
        Assert.All(TransferFits.Of(Model.Clock(3, 2), Spectra(Model.Clock(3, 2), 7, 7)), fit =>
        {
            Assert.Null(fit.Estimate);
            Assert.StartsWith("needs", fit.Note);
            Assert.False(fit.Name.EndsWith(TransferFits.OddSuffix, StringComparison.Ordinal));
        });

    private static void AssertCovers(double exact, Fit fit) =>
        Assert.True(Math.Abs(fit.Estimate.Value.Value - exact) <= fit.Estimate.Value.Error,
            $"{fit.Name} = {fit.Estimate} misses {exact}");

    private static Dictionary<string, Fit> Fits(Model model, Spectrum[] spectra) =>
        TransferFits.Of(model, spectra).ToDictionary(fit => fit.Name);

    private static Spectrum[] Spectra(Model model, int from, int to) =>
        [.. Enumerable.Range(from, to - from + 1).Select(width => new TransferMatrix(model, width).Solve())];
}
