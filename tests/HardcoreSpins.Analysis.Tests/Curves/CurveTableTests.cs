using static HardcoreSpins.Analysis.Tests.Simulation;

namespace HardcoreSpins.Analysis.Tests.Curves;

public class CurveTableTests
{
    private const Measure Everything =
        Measure.Correlation | Measure.Clusters | Measure.Bonds | Measure.Heights | Measure.Vortices;

    private static readonly Torus Size = new(6, 70);

    [Fact]
    public void A_curve_has_a_table_only_when_it_is_measured()
    {
        Assert.DoesNotContain(Tables(Measure.Bonds).Keys, name => name is "correlation" or "clusters" or "heights");
        Assert.Superset(new HashSet<string> { "correlation", "clusters", "heights" }, Tables(Everything).Keys.ToHashSet());
    }

    [Fact]
    public void The_classes_of_cluster_sizes_hold_all_the_probability()
    {
        var rows = Rows(Tables(Measure.Clusters)["clusters"]);

        Assert.Equal(1, rows.Sum(row => (double)row["probability"] * ((int)row["size_max"] - (int)row["size_min"] + 1)), 1e-12);
    }

    [Fact]
    public void Heights_have_a_row_for_each_distance_and_a_wave_in_the_first_thirty_two()
    {
        var rows = Rows(Tables(Measure.Heights)["heights"]);

        Assert.Equal(Enumerable.Range(0, 36), rows.Select(row => (int)row["r"]));
        Assert.Equal(
            Enumerable.Range(1, 32), rows.Where(row => row["structure_factor"] is not null).Select(row => (int)row["r"]));
        Assert.Equal(Math.Tau * 5 / 70, rows[5]["k"]);
    }

    [Fact]
    public void Switching_measurements_on_only_fills_empty_cells_of_the_results()
    {
        var (off, on) = (Rows(Tables(Measure.None)["results"]).Single(), Rows(Tables(Everything)["results"]).Single());

        Assert.All(off.Where(cell => cell.Value is not null), cell => Assert.Equal(cell.Value, on[cell.Key]));
        Assert.All(["chi_bond", "bond_occupation", "vortex_density", "stiffness"], name =>
            Assert.True(off[name] is null && on[name] is not null));
    }

    private static Dictionary<string, Table> Tables(Measure measure) =>
        ResultTables.Of(SweepResults.From([Run(Model.Clock(5, 3), Size, measure, 500)])).ToDictionary(table => table.Name);

    private static Dictionary<string, object>[] Rows(Table table) =>
        [.. table.Rows.Select(row => table.Columns.Zip(row).ToDictionary())];
}
