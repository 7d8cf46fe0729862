using System.Numerics;
using HardcoreSpins.Transfer;

namespace HardcoreSpins.Tests.Transfer;

public class TorusTraceTests
{
    public static TheoryData<int> CorrelationRows => Reference.Rows("correlation");

    public static TheoryData<int> EnumerationRows => Reference.Rows("enumeration");

    [Theory]
    [MemberData(nameof(CorrelationRows))]
    public void The_correlation_matches_the_reference_to_ten_digits(int index)
    {
        var row = Reference.Read("correlation")[index];
        var sums = Sum(Reference.ModelOf(row), row.GetProperty("W").GetInt32(), row.GetProperty("length").GetInt32());

        Assert.Equal(row.GetProperty("G").EnumerateArray().Select(g => g.GetDouble()), sums.Correlation, (a, b) =>
            Math.Abs(a / b - 1) < 1e-10);
    }

    [Theory]
    [MemberData(nameof(EnumerationRows))]
    public void The_count_matches_the_enumeration(int index)
    {
        var row = Reference.Read("enumeration")[index];
        var side = row.GetProperty("L").GetInt32();

        Assert.Equal(row.GetProperty("configurations").GetInt64(), Sum(Reference.ModelOf(row), side, side).Configurations);
    }

    [Theory]
    [InlineData(4, 2970)]
    [InlineData(6, 16448400)]
    [InlineData(8, 2901094068042)]
    public void Three_colourings_of_the_torus_are_counted_exactly(int side, long colourings) =>
        Assert.Equal(colourings, Sum(Model.Clock(3, 2), side, side).Configurations);

    [Fact]
    public void Counts_beyond_the_range_of_a_double_stay_exact()
    {
        var free = Sum(Model.Clock(3, 3), 2, 400);

        Assert.Equal(BigInteger.Pow(3, 800), free.Configurations);
        Assert.Equal(0, free.Correlation[7], 1e-12);
    }

    [Fact]
    public void A_torus_has_the_same_count_along_either_side() =>
        Assert.Equal(Sum(Model.Clock(5, 2), 4, 10).Configurations, Sum(Model.Clock(5, 2), 10, 4).Configurations);

    [Theory]
    [InlineData(3, 2, Sense.Exclusion, 5, 6)]
    [InlineData(5, 4, Sense.Exclusion, 3, 4)]
    [InlineData(6, 3, Sense.Exclusion, 3, 8)]
    [InlineData(4, 3, Sense.Exclusion, 4, 6)]
    [InlineData(5, 3, Sense.Inclusion, 3, 7)]
    [InlineData(13, 3, Sense.Inclusion, 3, 5)]
    [InlineData(4, 1, Sense.Exclusion, 3, 2)]
    public void Shifted_boundaries_odd_lengths_and_large_N_match_the_explicit_matrix(
        int n, int pPrime, Sense sense, int width, int length)
    {
        var model = Model.Clock(n, pPrime, sense);
        var exact = new ExplicitMatrix(model, width);
        var sums = Sum(model, width, length);

        Assert.Equal(new BigInteger(exact.Configurations(length)), sums.Configurations);
        Assert.All(Enumerable.Range(0, length / 2 + 1), r =>
            Assert.Equal(exact.Correlation(length, r), sums.Correlation[r], 1e-12));
    }

    [Theory]
    [InlineData(4, 5, "even length")]
    [InlineData(4, 0, "out of range")]
    [InlineData(22, 22, "additions")]
    public void An_impossible_torus_is_refused(int width, int length, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Sum(Model.Clock(3, 2), width, length)).Message);

    private static TorusSums Sum(Model model, int width, int length) =>
        new TransferMatrix(model, width).OnTorus(length, cancellation: TestContext.Current.CancellationToken);
}
