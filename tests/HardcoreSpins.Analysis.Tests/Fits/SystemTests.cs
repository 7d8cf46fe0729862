namespace HardcoreSpins.Analysis.Tests;

/// <summary>What each lattice and kind of spin may and may not be told.</summary>
public class SystemTests
{
    private static readonly Model SquareO3 = Model.Vector(3, 0.3);

    public static TheoryData<string, int, double, double, Phase> Growths => new()
    {
        { "square", 3, 1.2, 1.2, Phase.Unknown },
        { "kagome", 4, 1.2, 1.21, Phase.Unknown },
        // Spin waves alone fall by this much on the honeycomb lattice.
        { "honeycomb", 3, 1.2, 1.18, Phase.Unknown },
        { "square", 3, 1.2, 1.15, Phase.Paramagnetic },
        { "cubic", 2, 0.7, 0.8, Phase.Ordered },
        { "cubic", 3, 0.57, 0.56, Phase.Unknown },
        { "cubic", 4, 0.5, 0.42, Phase.Paramagnetic },
        // Between the bounds of the slanted and the square torus.
        { "honeycomb", 2, 0.72, 0.72, Phase.Critical },
        { "square", 2, 0.72, 0.72, Phase.Paramagnetic },
    };

    [Theory]
    [MemberData(nameof(Growths))]
    public void The_phase_knows_the_dimension_the_shape_and_the_components(
        string lattice, int components, double at8, double at16, Phase expected)
    {
        var model = Model.Vector(components, 0.55).On(Geometry.Named(lattice)!);
        Assert.Equal(expected, SweepResults.From([Xi(model, 8, at8), Xi(model, 16, at16)]).Models.Single().Phase);
    }

    [Fact]
    public void Nothing_unproven_is_claimed_for_frustrated_models_or_clock_models_on_other_lattices()
    {
        var frustrated = Model.XY(0.5, Sense.Exclusion).On(Geometry.Kagome);
        var results = SweepResults.From(
        [
            Xi(frustrated, 12, 1.5), Xi(Model.XY(0.9, Sense.Exclusion).On(Geometry.Kagome), 12, 0.05),
            Xi(Model.Clock(9, 3).On(Geometry.Triangular), 12, 1.5), Xi(Model.Clock(9, 3).On(Geometry.Cubic), 12, 1.5),
        ]);

        Assert.All(results.Models, result => Assert.Equal(Phase.Unknown, result.Phase));
        Assert.Equal([("", null), ("", null), ("", null)], results.Transitions.Select(one => (one.KindName, one.DeltaOverPi)));
    }

    [Fact]
    public void A_model_clearly_below_the_gaussian_bound_is_not_called_critical()
    {
        var model = Model.Clock(16, 9);
        PointResult[] measured = [Xi(model, 32, 0.75022, 18e-5), Xi(model, 64, 0.74964, 19e-5), Xi(model, 128, 0.74909, 17e-5)];

        Assert.Equal(Phase.Unknown, SweepResults.From(measured).Models.Single().Phase);
        Assert.StartsWith("critical at these sizes", SweepResults.From(measured[..1]).Models.Single().Bias);
    }

    [Fact]
    public void Three_components_in_the_plane_have_no_transition()
    {
        var wide = Model.Vector(3, 0.5);
        var row =
            Rows("transitions", [Xi(SquareO3, 8, 1.2), Xi(SquareO3, 16, 1.15), Xi(wide, 8, 0.6), Xi(wide, 16, 0.5)]).Single();

        Assert.Equal(["square", 3, "", "none", null], row.Values.Take(5));
    }

    [Fact]
    public void Each_system_has_its_own_fits_and_the_papers_laws_stay_on_the_square_lattice()
    {
        PointResult[] square =
            [.. new[] { 0.2, 0.3 }.SelectMany(delta => Synthetic.Critical(Model.XY(delta), 0.79 * delta * delta))];
        PointResult[] others =
        [
            .. new[] { 0.2, 0.3 }.SelectMany(delta => Synthetic.Critical(Model.XY(delta).On(Geometry.Triangular), 0.01)),
            .. Synthetic.Critical(SquareO3, 0.2), Xi(Model.XY(0.5, Sense.Exclusion).On(Geometry.Triangular), 12, 1),
        ];
        var (alone, mixed) = (Rows("fits", square), Rows("fits", [.. square, .. others]));

        Assert.Equal(alone, mixed[..alone.Length]);
        Assert.All(mixed[alone.Length..], row => Assert.Null(row["value"]));
        Assert.Equal(3 * alone.Length, mixed.DistinctBy(row => (row["lattice"], row["components"], row["name"])).Count());
        Assert.Equal(3 * alone.Length, mixed.Length);
        Assert.Equal(
            ["square 2 ", "square 3 ", "triangular 2 inclusion", "triangular 2 exclusion"],
            Rows("transitions", [.. square, .. others]).Select(row => string.Join(' ', row.Values.Take(3))));
    }

    [Fact]
    public void The_tables_name_the_lattice_after_their_older_columns()
    {
        PointResult[] points =
        [
            Xi(Model.XY(0.4).On(Geometry.Kagome), 4, 1),
            new(new Point(Model.Vector(4, 0.4).On(Geometry.Cubic), new Torus(4, 6, 8)), 0),
        ];
        var rows = Rows("results", points);

        Assert.Equal(["flags", "lattice", "components", "sites", "H"], rows[0].Keys.Skip(37).Take(5));
        Assert.Equal(["kagome", 2, 48, null], rows[0].Values.Skip(38).Take(4));
        Assert.Equal(["vector", "cubic", 4, 192, 8], rows[1].Values.Skip(38).Take(4).Prepend(rows[1]["spins"]));
        Assert.Equal(
            "lattice,components,sense,kind,delta_c_over_pi,delta_c_over_pi_err,systematic_err,nu,nu_err,eta,eta_err,"
            + "chi2_per_dof,method,note,site_dilution,bond_dilution", string.Join(',', Rows("transitions", points)[0].Keys));
    }

    [Fact]
    public void The_papers_extrapolation_is_marked_as_biased_and_is_never_the_headline()
    {
        var results =
            SweepResults.From(new[] { 0.3, 0.5 }.SelectMany(delta => Synthetic.Critical(Model.XY(delta), 0.79 * delta * delta)));

        Assert.StartsWith("biased high", results[SweepFits.DeltaC].Bias);
        Assert.Equal(("none", null), (results.Transitions.Single().KindName, results.Transitions.Single().DeltaOverPi));
    }

    [Theory]
    [InlineData("square", 0.56, 0.0042, 0.03)]
    [InlineData("triangular", 0.68, 0.005, 0.008)]
    public void A_crossing_is_the_headline_only_with_its_bias_and_an_error_that_covers_it(
        string lattice, double root, double least, double most)
    {
        var geometry = Geometry.Named(lattice)!;
        var points = new[] { -0.004, 0.005 }.Select(offset =>
            Xi(Model.XY(root + offset).On(geometry), 80, Universal.XiOverLOn(geometry) - 1.6 * offset));
        var found = SweepResults.From(points).Transitions.Single();

        Assert.Equal(("kt", "crossing of xi_over_L"), (found.KindName, found.Method));
        Assert.Equal(root, found.DeltaOverPi!.Value.Value, 1e-9);
        Assert.StartsWith("biased high", found.Note);
        Assert.InRange(found.SystematicError!.Value, least, most);
    }

    [Fact]
    public void Exponents_and_fits_inherit_the_flags_of_the_points_that_they_use()
    {
        PointResult[] points =
        [
            .. Synthetic.Critical(Model.XY(0.3), 0.07).Select((point, i) => point with { Flags = i == 1 ? Warnings.Drift : 0 }),
            .. Synthetic.Critical(Model.XY(0.5), 0.2),
            Xi(Model.XY(0.5), 8, 0.85) with { Flags = Warnings.FewBins },
            .. Synthetic.Critical(Model.XY(0.4), 0.9).Select(point => point with { Flags = Warnings.NotErgodic }),
        ];

        Assert.Equal(["drift", "not_ergodic", ""], Rows("exponents", points).Select(row => row["flags"]));
        Assert.Equal(["drift", "drift", "drift"], Rows("fits", points).Where(row => row["value"] is not null)
            .Select(row => row["flags"]));
    }

    private static PointResult Xi(Model model, int size, double xi, double error = 1e-3) =>
        Synthetic.Result(model, size, (Observables.XiOverL, xi, error));

    private static OrderedDictionary<string, object>[] Rows(string name, PointResult[] points)
    {
        var table = ResultTables.Of(SweepResults.From(points)).Single(one => one.Name == name);
        return [.. table.Rows.Select(row => new OrderedDictionary<string, object>(table.Columns.Zip(row, KeyValuePair.Create)))];
    }
}
