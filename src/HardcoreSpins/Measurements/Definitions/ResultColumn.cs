namespace HardcoreSpins;

/// <summary>The means of one measurement's slots, counted from its own first slot.</summary>
internal interface ISlotMeans
{
    double this[int slot] { get; }
}

/// <summary>
/// A column's value; NaN where it is undefined. The jackknife finds the error by calling it again with some bins left out.
/// results.csv is the same on every machine, so a formula uses only + − × ÷ and √.
/// </summary>
internal delegate double ColumnFormula(ISlotMeans means);

/// <summary>A column of results.csv that a measurement fills. It is followed by its error, and may have a target error.</summary>
/// <param name="Name">In snake_case.</param>
/// <param name="FormulaAt">The formula for a point; null if that point lacks the column.</param>
internal sealed record ResultColumn(string Name, Func<Point, ColumnFormula?> FormulaAt)
{
    /// <summary>What the report calls it. Without one, the words of the name serve.</summary>
    public string? Heading { get; init; }

    public Rarity Rarity { get; init; } = Rarity.Never;

    /// <summary>A column that is simply the mean of a slot.</summary>
    public static ResultColumn MeanOf(string name, int slot) => new(name, _ => means => means[slot]);

    /// <summary>A column that is a function of several means, such as a variance or a ratio.</summary>
    public static ResultColumn Of(string name, Func<Point, ISlotMeans, double> value) =>
        new(name, point => means => value(point, means));
}
