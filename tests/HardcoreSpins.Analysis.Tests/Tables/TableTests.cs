namespace HardcoreSpins.Analysis.Tests;

public class TableTests
{
    [Fact]
    public void The_tables_have_their_promised_columns_and_are_sorted_by_parameters()
    {
        using var directory = new TemporaryDirectory();
        PointResult[] points =
            [.. Synthetic.Critical(Model.Clock(3, 2), 1 / 3.0).Reverse(), .. Synthetic.Critical(Model.XY(0.5), 0.2)];
        ResultTables.Write(directory.Root, SweepResults.From(points));

        var results = File.ReadAllLines(directory.PathOf("results.csv"));
        Assert.StartsWith("spins,sense,N,p_prime,delta_over_pi,L,W,bins,chi,chi_err,binder,binder_err,xi_over_L,xi_over_L_err,"
            + "cluster_size,cluster_size_err,neighbour_correlation,neighbour_correlation_err,chi_bond,chi_bond_err,", results[0]);
        Assert.Contains(",winding_y_squared_err,tau_chi,flags,lattice,", results[0]);
        Assert.StartsWith("xy,inclusion,,,0.5,24,24,1000,", results[1]);
        Assert.StartsWith("clock,exclusion,3,2,0.6666666666666666,24,24,1000,", results[5]);
        Assert.StartsWith(
            "spins,sense,N,p_prime,delta_over_pi,eta,eta_err,eta_prime,eta_prime_err,bond_exponent,bond_exponent_err,"
            + "fractal_dimension,fractal_dimension_err,cluster_exponent,cluster_exponent_err,chi2_per_dof,phase",
            File.ReadAllText(directory.PathOf("exponents.csv")));
        Assert.StartsWith("name,value,err,", File.ReadAllText(directory.PathOf("fits.csv")));
        Assert.Equal((byte)'s', File.ReadAllBytes(directory.PathOf("results.csv"))[0]);
    }

    [Fact]
    public void Every_exponent_has_the_chi_squared_of_its_own_fit()
    {
        // ln ⟨s⟩ at the middle size is 3 errors off the line, which leaves residuals of 1, 2 and 1 errors.
        var points =
            from at in new[] { (Size: 24, Off: 1), (Size: 48, Off: Math.Exp(0.03)), (Size: 96, Off: 1.0) }
            let cluster = at.Size * at.Off
            select Synthetic.Result(
                Model.XY(0.5), at.Size, (Observables.Chi, at.Size, 1), (Observables.ClusterSize, cluster, cluster / 100));
        var table = ResultTables.Of(SweepResults.From(points)).Single(one => one.Name == "exponents");
        var row = table.Columns.Zip(table.Rows.Single()).ToDictionary();

        Assert.Equal(0, (double)row["chi2_per_dof"], 1e-9);
        Assert.Equal(6, (double)row["eta_prime_chi2_per_dof"], 1e-9);
        Assert.Null(row["bond_exponent_chi2_per_dof"]);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [InlineData(-0.1, "-0.1")]
    [InlineData(double.NaN, "")]
    public void A_cell_is_a_number_or_stays_text(object cell, string expected) =>
        Assert.Equal($"a\n{expected}\n", Synthetic.Csv(new Table("t", ["a"], [[cell]])));

    [Fact]
    public void A_write_that_fails_halfway_leaves_the_old_file_and_nothing_else()
    {
        using var directory = new TemporaryDirectory();
        var path = directory.Write("results.csv", "old");
        Assert.Throws<IOException>(() => AtomicFile.WriteText(path, writer =>
        {
            writer.Write(new string('x', 100_000));
            throw new IOException("No space left on device");
        }));
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(directory.Root));
    }
}
