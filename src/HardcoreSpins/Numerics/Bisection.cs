namespace HardcoreSpins;

/// <summary>Inverts a function in a fixed number of steps, so that every machine gets the same bits.</summary>
internal static class Bisection
{
    private const int Steps = 64;

    /// <summary>Where between 0 and 1 an increasing function has a value.</summary>
    public static double InUnitInterval(Func<double, double> increasing, double value)
    {
        var low = 0.0;
        var high = 1.0;
        for (var step = 0; step < Steps; step++)
        {
            var middle = (low + high) / 2;
            if (increasing(middle) < value)
                low = middle;
            else
                high = middle;
        }
        return high;
    }
}
