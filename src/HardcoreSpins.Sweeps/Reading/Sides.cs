namespace HardcoreSpins.Sweeps.Reading;

/// <summary>A size as it is written: one side for all axes, or one for each.</summary>
internal sealed record Sides(params int[] Cells)
{
    /// <inheritdoc cref="SizeChecks.PeriodOf"/>
    public static int PeriodFor(Model model) => SizeChecks.PeriodOf(model);

    /// <exception cref="ModelException">The box is too large.</exception>
    public Torus On(Geometry geometry) => Cells switch
    {
        [var width, var length] => new(width, length),
        [var width, var length, var height] => new(width, length, height),
        _ => geometry.TorusOf(Cells[0]),
    };
}
