using HardcoreSpins.Transfer;

namespace HardcoreSpins.Tests.Transfer;

public class SpectrumTests
{
    public static TheoryData<int> Rows => Reference.Rows("spectrum");

    /// <summary>
    /// Every model up to N = 9 whose explicit matrix is small, with and without defects and the shifted boundary.
    /// </summary>
    public static TheoryData<int, int, Sense, int> SmallCylinders =>
    [
        .. from n in Enumerable.Range(2, 8)
           from pPrime in Enumerable.Range(1, n)
           from sense in Enum.GetValues<Sense>()
           where sense == Sense.Inclusion ? pPrime % 2 == 1 : (n - pPrime) % 2 == 1
           from width in Enumerable.Range(2, 6)
           where n * Math.Pow(pPrime, width - 1) <= 200 && (pPrime > 1 || width < 4)
           select (n, pPrime, sense, width),
    ];

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_spectrum_matches_the_reference_to_ten_digits(int index)
    {
        var row = Reference.Read("spectrum")[index];
        var spectrum = Solve(Reference.ModelOf(row), row.GetProperty("W").GetInt32());

        Assert.Equal(1, spectrum.Lambda1 / row.GetProperty("lambda1").GetDouble(), 1e-10);
        Assert.Equal(1, spectrum.Lambda2.Magnitude / row.GetProperty("lambda2_modulus").GetDouble(), 1e-10);
        Assert.Equal(1, spectrum.Xi / row.GetProperty("xi").GetDouble(), 1e-10);
    }

    [Theory]
    [MemberData(nameof(SmallCylinders))]
    public void The_sectors_searched_hold_the_top_of_the_explicit_matrix(int n, int pPrime, Sense sense, int width)
    {
        var model = Model.Clock(n, pPrime, sense);
        var exact = new ExplicitMatrix(model, width).Eigenvalues();
        var spectrum = Solve(model, width);

        Assert.Equal(exact[0].Magnitude, spectrum.Lambda1, 1e-9);
        Assert.Equal(exact[1].Magnitude, spectrum.Lambda2.Magnitude, 1e-9);
        Assert.Contains(exact, value => (value - spectrum.Lambda2).Magnitude < 1e-8);
    }

    [Fact]
    public void An_antiferromagnets_second_eigenvalue_is_negative_and_has_charge_one()
    {
        var spectrum = Solve(Model.Clock(3, 2), 4);

        Assert.Equal(-5, spectrum.Lambda2.Real, 1e-12);
        Assert.Equal(new Sector(Charge: 1, Winding: 0), spectrum.Lambda2Sector);
    }

    [Fact]
    public void Frozen_spins_have_an_infinite_correlation_length_and_free_spins_none()
    {
        Assert.Equal(double.PositiveInfinity, Solve(Model.Clock(5, 1), 6).Xi);
        Assert.Equal(0, Solve(Model.Clock(5, 5), 4).Xi);
    }

    [Fact]
    public void The_gap_keeps_its_digits_at_the_largest_N()
    {
        static double Scaled(int n) => Solve(Model.Clock(n, 3), 6).Gap * n * n;
        // N²·gap = a + b/N² + …, and these two N are small enough to be solved directly.
        var limit = (4 * Scaled(400) - Scaled(200)) / 3;

        Assert.Equal(1, Scaled(Model.MaxN) / limit, 1e-8);
        Assert.Equal(1, Scaled(769) / Scaled(768), 1e-7);
    }

    [Theory]
    [InlineData(2, 8, 3, 5, 101)]
    [InlineData(2, 9, 3, 5, 101)]
    [InlineData(3, 6, 5, 6, 40)]
    [InlineData(4, 5, 7, 9, 11)]
    public void The_members_of_a_family_share_their_largest_eigenvalue(int pPrime, int width, params int[] members) =>
        Assert.All(members, n =>
            Assert.Equal(1, FromSpins(n, pPrime, width) / Solve(Model.Clock(members[0], pPrime), width).Lambda1, 1e-12));

    [Fact]
    public void A_model_with_defects_has_more_entropy_than_the_family() =>
        Assert.True(FromSpins(4, 3, 6) > 1.3 * FromSpins(5, 3, 6));

    [Fact]
    public void The_memory_needed_does_not_depend_on_N() =>
        Assert.Equal(new TransferMatrix(Model.Clock(5, 3), 12).Bytes, new TransferMatrix(Model.Clock(50_000, 3), 12).Bytes);

    [Fact]
    public void A_width_that_does_not_fit_is_refused_with_the_size_that_it_needs()
    {
        var error = Assert.Throws<ModelException>(() => new TransferMatrix(Model.Clock(3, 2), 30, memoryLimit: 8_000_000_000));

        Assert.Matches(@"width 30 would need \d\d\.?\d? GB .* only 8 GB", error.Message);
    }

    [Fact]
    public void A_cancelled_solve_stops() => Assert.Throws<OperationCanceledException>(
        () => new TransferMatrix(Model.Clock(3, 2), 8).Solve(cancellation: new CancellationToken(canceled: true)));

    [Fact]
    public void A_sweep_split_over_the_cores_continues_the_series_of_the_small_widths()
    {
        // Width 18 is the first at which the charged sectors are swept in parallel. η(W) is a series in 1/W².
        int[] widths = [6, 8, 10, 12, 14, 16];
        var series = MathNet.Numerics.Interpolate.Polynomial(
            widths.Select(w => 1.0 / (w * w)), widths.Select(w => Solve(Model.Clock(5, 2), w).Eta));

        Assert.Equal(series.Interpolate(1.0 / (18 * 18)), Solve(Model.Clock(5, 2), 18).Eta, 1e-9);
    }

    private static Spectrum Solve(Model model, int width) =>
        new TransferMatrix(model, width).Solve(cancellation: TestContext.Current.CancellationToken);

    private static double FromSpins(int n, int pPrime, int width) =>
        new TransferMatrix(Model.Clock(n, pPrime), width)
            .Lambda1WithoutHeights(cancellation: TestContext.Current.CancellationToken);
}
