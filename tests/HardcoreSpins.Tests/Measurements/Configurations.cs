namespace HardcoreSpins.Tests.Measurements;

/// <summary>Allowed configurations of many models and sizes, and one measurement of them.</summary>
internal static class Configurations
{
    private static readonly Model[] Models =
    [
        Model.XY(1e-5), Model.XY(0.05), Model.XY(0.5), Model.XY(0.46, Sense.Exclusion), Model.XY(0.7), Model.XY(1),
        Model.Clock(3, 2), Model.Clock(5, 2), Model.Clock(7, 4), Model.Clock(5, 4), Model.Clock(2, 1), Model.Clock(5, 3),
        Model.Clock(4, 3), Model.Clock(6, 3, Sense.Exclusion), Model.Clock(16, 9), Model.Clock(5, 5), Model.Clock(125, 63),
        Model.Clock(1001, 400), Model.Clock(65536, 30001), Model.Clock(1_000_001, 700_001),
    ];

    /// <summary>Checks a property on square and oblong lattices of every width, to reach each vector tail.</summary>
    public static void ForAll(Action<Lattice> property, Func<Model, bool> where = null, int maxWidth = 26, int maxLength = 12)
    {
        var random = new Random(7);
        foreach (var model in Models.Where(where ?? (_ => true)))
        {
            for (var width = 2; width <= maxWidth; width++)
                property(Stirred(model, width, random.Next(4) == 0 ? width : random.Next(2, maxLength + 1)));
        }
    }

    public static Lattice Stirred(Model model, int width, int length)
    {
        var even = model.Sense == Sense.Exclusion ? ~1 : ~0;
        var point = new Point(model, new Torus(width & even, length & even));
        var random = RandomStream.Named(point.Key);
        var lattice = Lattice.Create(point, Start.Ideal, ref random);
        for (var round = 0; round < 10; round++)
        {
            lattice.Reflect(20, ref random);
            lattice.Overrelax();
        }

        return lattice;
    }

    public static Lattice Of(Point point, Func<int, int, uint> spin)
    {
        var lattice = LatticeFactory.Create(point, LatticeFactory.Best);
        for (var y = 0; y < point.Size.Length; y++)
            lattice.WriteRow(y, [.. Enumerable.Range(0, point.Size.Width).Select(x => spin(x, y))]);
        Assert.True(lattice.IsAllowed());
        return lattice;
    }

    public static IEnumerable<(int X, int Y)> Sites(this Lattice lattice) =>
        from y in Enumerable.Range(0, lattice.Size.Length) from x in Enumerable.Range(0, lattice.Size.Width) select (x, y);

    public static uint At(this Lattice lattice, int x, int y) => lattice[x % lattice.Size.Width, y % lattice.Size.Length];

    public static double[] Measured(this Lattice lattice, Measure what)
    {
        var definition = MeasurementList.In(what).Single();
        var schedule = Schedule.For(lattice.Point);
        var sums = new double[definition.SlotCount(lattice.Point, schedule)];
        var random = RandomStream.Named("measure");
        definition.Create(lattice.Point, schedule).Add(lattice, ref random, sums);
        return sums;
    }
}
