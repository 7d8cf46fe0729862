namespace HardcoreSpins;

/// <summary>The Gauss-Legendre rule for the mean of a function on [−1, 1], with the same bits on every machine.</summary>
internal sealed class GaussRule
{
    // The first guess of a node has three digits, and each of Newton's steps doubles them.
    private const int NewtonSteps = 5;

    public GaussRule(int count)
    {
        var nodes = new double[count];
        var weights = new double[count];
        for (var i = 0; i < count; i++)
        {
            var node = Trig.SinCosOfTurns((i + 0.75) / (2 * count + 1)).Cos;
            for (var step = 0; step < NewtonSteps; step++)
                node -= Legendre(count, node) / Slope(count, node);
            var slope = Slope(count, node);
            nodes[i] = node;
            weights[i] = 1 / ((1 - node * node) * slope * slope);
        }
        Nodes = nodes;
        Weights = weights;
    }

    /// <summary>From near 1 down to near −1.</summary>
    public IReadOnlyList<double> Nodes { get; }

    /// <summary>They add up to 1.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The Legendre polynomial of a degree.</summary>
    public static double Legendre(int degree, double x)
    {
        var previous = 0.0;
        var current = 1.0;
        for (var n = 1; n <= degree; n++)
        {
            var next = ((2 * n - 1) * x * current - (n - 1) * previous) / n;
            previous = current;
            current = next;
        }
        return current;
    }

    private static double Slope(int degree, double x) =>
        degree * (Legendre(degree - 1, x) - x * Legendre(degree, x)) / (1 - x * x);
}
