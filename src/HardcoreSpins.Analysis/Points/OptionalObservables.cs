namespace HardcoreSpins.Analysis;

/// <summary>The columns that a point's optional measurements fill. Each measurement states its own formulas.</summary>
internal static class OptionalObservables
{
    /// <summary>In the order of their columns.</summary>
    public static IEnumerable<Observable> For(Point point, BinLayout layout)
    {
        List<Observable> observables = [];
        foreach (var (measurement, slots) in layout.Measurements)
        {
            foreach (var column in measurement.Columns)
            {
                if (column.FormulaAt(point) is not { } formula)
                    continue;
                var first = slots.Start.Value;
                observables.Add(new(column.Name, mean => formula(new MeasurementMeans(mean, first)))
                {
                    Path = column.Name == Observables.Entropy ? bins => PathErrors.Of(EntropySlots.Of(point), first, bins) : null,
                });
            }
        }
        return observables.OrderBy(observable => Observables.All.TakeWhile(name => name != observable.Name).Count());
    }
}
