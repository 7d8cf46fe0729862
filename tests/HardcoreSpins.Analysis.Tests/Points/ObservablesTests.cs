namespace HardcoreSpins.Analysis.Tests;

public class ObservablesTests
{
    // Scripts count on these places. A new measurement's columns follow them.
    [Fact]
    public void The_released_columns_come_first_and_keep_their_order()
    {
        var released = "chi binder xi_over_L cluster_size neighbour_correlation chi_bond bond_occupation vortex_density "
            + "cluster_peak cluster_peak_height stiffness eta_height winding_x_squared winding_y_squared chirality "
            + "chirality_binder helicity largest_cluster cluster_moment wrap_either wrap_both largest_hull";

        Assert.StartsWith(released + " ", string.Join(' ', Observables.All) + " ");
    }

    [Fact]
    public void No_two_columns_of_the_results_share_a_name() =>
        Assert.Distinct(ResultTables.Of(SweepResults.Empty).Single(table => table.Name == "results").Columns);

    [Fact]
    public void Each_measurement_adds_observables_of_its_own_that_are_columns()
    {
        var point = new Point(Model.XY(0.4), Torus.Square(8));
        var plain = Schedule.For(point);
        List<string> measured = [.. Observables.MeasuredAt(point, plain)];
        foreach (var name in MeasureNames.Of(~Measure.None))
        {
            try
            {
                var schedule = plain with { Measure = MeasureNames.Named(name).Value };
                measured.AddRange(Observables.MeasuredAt(point, schedule).Skip(Observables.Standard.Count));
            }
            catch (ModelException)
            {
                // The measurement is for other models.
            }
        }

        Assert.Distinct(measured);
        Assert.Subset(Observables.All.ToHashSet(), measured.ToHashSet());
        Assert.Superset(Observables.Leading.ToHashSet(), measured.ToHashSet());
    }

    [Fact]
    public void Every_constant_names_a_column() => Assert.All(
        typeof(Observables).GetFields(), field => Assert.Contains((string)field.GetValue(null), Observables.All));
}
