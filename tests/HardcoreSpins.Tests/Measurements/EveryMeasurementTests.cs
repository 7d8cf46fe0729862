namespace HardcoreSpins.Tests.Measurements;

/// <summary>What must hold for each entry of <see cref="MeasurementList"/>. A new one is tested here with no edit.</summary>
public class EveryMeasurementTests
{
    private const string SnakeCase = "^[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*$";

    // Every lattice and kind of spin, with and without vortices, and frustrated.
    private static readonly Point[] Points =
    [
        new(Model.XY(0.5), new Torus(21, 40)),
        .. from geometry in Geometry.All.Concat(FurtherLattices())
           from model in new[]
           {
               Model.XY(0.3), Model.XY(0.85), Model.Clock(9, 7), Model.Vector(3, 0.6), Model.XY(0.7, Sense.Exclusion),
           }
           select new Point(model.On(geometry), geometry.FixedSize ?? geometry.TorusOf(geometry.Basis.Count > 3 ? 2 : 6)),
    ];

    public static TheoryData<string> Names => [.. MeasurementList.All.Select(measurement => measurement.Name)];

    // Stored runs depend on these bits and names. Add the new ones at a release, and change none.
    [Fact]
    public void The_released_measurements_keep_their_bits_and_names()
    {
        (int, string)[] released =
        [
            (1, "correlation"), (2, "clusters"), (4, "bonds"), (8, "heights"), (16, "vortices"), (32, "gradients"),
            (64, "percolation"),
        ];

        Assert.Equal(released, MeasurementList.All.Take(released.Length).Select(one => ((int)one.Flag, one.Name)));
    }

    [Fact]
    public void Each_member_of_the_enum_has_the_bit_of_the_measurement_with_its_name() => Assert.All(
        Enum.GetValues<Measure>().Except([Measure.None]), flag => Assert.Equal(flag, MeasureNames.Named(flag.ToString())));

    [Fact]
    public void Names_are_found_from_bits_and_bits_from_names()
    {
        Assert.Equal("clusters+bonds", MeasureNames.Join(Measure.Bonds | Measure.Clusters, "+"));
        Assert.Equal("none", MeasureNames.Join(Measure.None, "+"));
        Assert.Empty(MeasureNames.Of(Measure.None));
        Assert.Null(MeasureNames.Named("nothing"));
    }

    [Fact]
    public void No_two_measurements_share_a_name_a_bit_or_a_column()
    {
        Assert.Distinct(MeasurementList.All.Select(one => one.Name).Append(MeasureNames.None));
        Assert.Distinct(MeasurementList.All.Select(one => one.Flag));
        Assert.All(MeasurementList.All, one => Assert.True(int.IsPow2((int)one.Flag)));
        Assert.Distinct(MeasurementList.All.SelectMany(one => one.Columns).Select(column => column.Name));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_name_is_one_word_and_its_columns_are_in_snake_case(string name)
    {
        Assert.Matches("^[a-z]+$", name);
        Assert.All(DefinitionOf(name).Columns, column => Assert.Matches(SnakeCase, column.Name));
    }

    [Fact]
    public void Every_slot_of_a_bin_has_a_name_of_its_own() => Assert.All(Points, point =>
    {
        var layout = BinLayout.For(point, Schedule.For(point) with { Measure = AllThatSuit(point), Start = Start.Disordered });
        var names = layout.SlotNames();

        Assert.Equal(layout.Length, names.Count);
        Assert.Distinct(names);
        Assert.All(names, name => Assert.Matches(SnakeCase, name));
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void A_model_is_either_refused_with_a_reason_or_measured(string name)
    {
        var definition = DefinitionOf(name);
        foreach (var point in Points.Where(point => IsQuick(definition, point)))
        {
            if (definition.Refusal(point.Model) is { } reason)
                Assert.Equal(reason, Assert.Throws<ModelException>(() => NewChain(point, definition.Flag)).Message);
            else
                Assert.All(NewChain(point, definition.Flag).RunBin().Means, mean => Assert.True(double.IsFinite(mean)));
        }
    }

    // Its span holds only its own slots, so writing beyond them throws. Adding anything to −0, even 0, changes its bits.
    [Theory]
    [MemberData(nameof(Names))]
    public void It_writes_as_many_slots_as_it_names(string name)
    {
        var definition = DefinitionOf(name);
        List<string> named = [], written = [];
        foreach (var point in PointsFor(definition))
        {
            var chain = NewChain(point, Measure.None);
            var schedule = chain.Spec.Schedule;
            string[] slots = [.. definition.Slots(point, schedule).SelectMany(group => group.Names)];
            var sums = Array.ConvertAll(slots, _ => double.NegativeZero);
            var measurement = definition.Create(point, schedule);
            var random = RandomStream.Named(name);
            Assert.Equal(definition.HasState, measurement is IStatefulMeasurement);
            (measurement as IStatefulMeasurement)?.Start(chain.Lattice, ref random, TestContext.Current.CancellationToken);
            for (var step = 1; step <= 20; step++)
            {
                (measurement as IStatefulMeasurement)?.Advance(step, ref random, between: null);
                chain.Lattice.Reflect(50, ref random, measurement as IClusterSizeRecorder, estimator: null);
                measurement.Add(chain.Lattice, ref random, sums);
            }
            named.AddRange(slots);
            written.AddRange(slots.Where((_, slot) => sums[slot] != 0 || double.IsPositive(sums[slot])));
        }

        // A slot may rest at one point, as the spectrum of the vortices does without any. So of a series, some must be written.
        Assert.NotEmpty(named);
        Assert.Equal(named.Select(SeriesOf).ToHashSet(), written.Select(SeriesOf).ToHashSet());

        static string SeriesOf(string slot) => slot.TrimEnd([.. "0123456789"]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_columns_read_only_its_own_slots_and_each_exists_somewhere(string name)
    {
        var definition = DefinitionOf(name);
        HashSet<string> found = [];
        foreach (var point in PointsFor(definition))
        {
            var chain = NewChain(point, definition.Flag);
            var means = new ArrayMeans(chain.RunBin().Means[chain.Layout[definition.Flag]]);
            foreach (var column in definition.Columns.Where(column => column.FormulaAt(point) is not null))
            {
                column.FormulaAt(point)(means);
                found.Add(column.Name);
            }
        }

        Assert.Equal(definition.Columns.Select(column => column.Name).ToHashSet(), found);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_cost_is_part_of_the_chains(string name)
    {
        var definition = DefinitionOf(name);
        var point = PointsFor(definition).First();
        var schedule = Schedule.For(point) with { Measure = definition.Flag };
        var own = definition.Cost(point, schedule);
        ChainCost without = ChainCost.Of(point, Schedule.For(point)), with = ChainCost.Of(point, schedule);

        Assert.True(with.SecondsPerStep > without.SecondsPerStep + 1e-9 * own.NanosecondsPerSite * point.Sites);
        Assert.Equal(without.MemoryBytes + own.BytesPerSite * point.Sites, with.MemoryBytes);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_changes_no_other_number_of_a_bin(string name)
    {
        var one = DefinitionOf(name).Flag;
        var point = PointsFor(DefinitionOf(name)).First();
        Chain none = NewChain(point, Measure.None), alone = NewChain(point, one), all = NewChain(point, AllThatSuit(point));
        double[] plain = none.RunBin().Means, single = alone.RunBin().Means, full = all.RunBin().Means;

        Assert.Equal(plain[..BinLayout.StandardSlots], single[..BinLayout.StandardSlots]);
        Assert.Equal(plain[..BinLayout.StandardSlots], full[..BinLayout.StandardSlots]);
        Assert.NotEmpty(single[alone.Layout[one]]);
        Assert.Equal(single[alone.Layout[one]], full[all.Layout[one]]);
    }

    [Fact]
    public void A_checkpoint_in_the_middle_of_a_bin_changes_no_measurement() => Assert.All(Points, point =>
    {
        Chain steady = NewChain(point, AllThatSuit(point)), stopped = NewChain(point, AllThatSuit(point));
        for (var step = 0; step < 17; step++)
            stopped.Step();
        using var state = new MemoryStream();
        stopped.Save(state);
        state.Position = 0;

        Assert.Equal(steady.RunBin().Means, Chain.Load(stopped.Spec, state).RunBin().Means);
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Measuring_allocates_nothing(string name) => Allocation.AssertAtMost(0, () =>
    {
        var chain = NewChain(PointsFor(DefinitionOf(name)).First(), DefinitionOf(name).Flag);
        chain.RunBin();
        return () =>
        {
            for (var step = 1; step < chain.Spec.Schedule.BinSize; step++)
                chain.Step();
        };
    });

    [Fact]
    public void Several_measurements_may_ask_for_the_sizes_of_the_clusters()
    {
        ClusterSizeMeasurement[] both = [new(Points[0]), new(Points[0])];
        var random = RandomStream.Named("unused");

        ClusterSizeRecorders.For(both).Record(3);

        foreach (var measurement in both)
        {
            var histogram = new double[new SizeClasses(Points[0].Sites).Count];
            measurement.Add(lattice: null, ref random, histogram);
            Assert.Equal(1, histogram[2]);
        }
    }

    /// <summary>One of each kind that has no name. The last two have samples without any bond, and without any site.</summary>
    private static Geometry[] FurtherLattices() =>
    [
        PlaneCells.Enlarged(Geometry.Square, columns: 2, rows: 1),
        Geometry.Square.WithShells(2),
        Geometry.Kagome.WithOpen(Axes.Y),
        Geometry.Square.WithDilution(0.2, 0.1),
        Geometry.RandomRegular(3),
        Geometry.OfGraph("triangle", 3, [(0, 1), (1, 2), (2, 0)]),
        Geometry.Chain.WithDilution(0, 0.999),
        Geometry.Square.WithDilution(0.9999, 0),
    ];

    private static MeasurementDefinition DefinitionOf(string name) => MeasurementList.All.First(one => one.Name == name);

    private static IEnumerable<Point> PointsFor(MeasurementDefinition definition) =>
        Points.Where(point => definition.Refusal(point.Model) is null && IsQuick(definition, point));

    // A measurement with a state moves dozens of lattices in each step, so it leaves out the larger points.
    private static bool IsQuick(MeasurementDefinition definition, Point point) => !definition.HasState || point.Sites <= 36;

    private static Measure AllThatSuit(Point point) => MeasurementList.All
        .Where(one => one.Refusal(point.Model) is null && IsQuick(one, point))
        .Aggregate(Measure.None, (all, one) => all | one.Flag);

    private static Chain NewChain(Point point, Measure measure) =>
        new(new ChainSpec(5, point, Schedule.For(point) with { Thermalization = 10, BinSize = 20, Measure = measure }));
}
