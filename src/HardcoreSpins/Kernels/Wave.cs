namespace HardcoreSpins;

/// <summary>The longest wave that fits a side, at one site.</summary>
internal readonly record struct Wave(double Sin, double Cos)
{
    public static Wave[] Along(int side) =>
        [.. Enumerable.Range(0, side).Select(i => Trig.SinCosOfTurns((double)i / side))
            .Select(wave => new Wave(wave.Sin, wave.Cos))];
}
