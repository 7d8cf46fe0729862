namespace HardcoreSpins.Analysis;

/// <summary>
/// The Kosterlitz-Thouless flow dx/dl = −w, dw/dl = −2xw − αw², with x = πβ − 2, w the squared vortex fugacity and l the
/// logarithm of the scale.
/// </summary>
/// <param name="SecondOrder">α.</param>
internal readonly record struct VortexFlow(double SecondOrder)
{
    // Fixed counts, so that the results are smooth functions of the arguments, which a fit differentiates.
    private const int IntegrationSteps = 6;
    private const int NewtonSteps = 6;
    private const int LimitIterations = 30;

    /// <summary>α = 3/2 gives the universal second order on the critical line, dx/dl = −x² − x³/2.</summary>
    public static VortexFlow Universal { get; } = new(1.5);

    /// <summary>The w from which the flow ends at x = w = 0.</summary>
    public double CriticalLine(double x) => CriticalLine(x, Elementary.Exp);

    /// <summary>The same with another exponential, for the fit whose released digits come from the system's.</summary>
    public double CriticalLine(double x, Func<double, double> exp) =>
        SecondOrder == 0 ? x * x : 2 * (exp(SecondOrder * x) - 1 - SecondOrder * x) / (SecondOrder * SecondOrder);

    /// <summary>The x > 0 from which it does.</summary>
    public double CriticalStiffness(double w)
    {
        // Newton's method comes down from √w without overshooting.
        var x = Math.Sqrt(w);
        for (var step = 0; step < NewtonSteps && w > 0; step++)
            x -= (CriticalLine(x) - w) / (2 * x + SecondOrder * CriticalLine(x));
        return x;
    }

    /// <summary>The x at which the flow ends, from a start on the stiff side of the critical line.</summary>
    public double Limit(double x, double w)
    {
        // The distance from that line in w shrinks as exp(αx) along the way.
        var gap = CriticalLine(x) - w;
        var limit = x;
        for (var step = 0; step < LimitIterations; step++)
            limit = CriticalStiffness(gap * Elementary.Exp(SecondOrder * (limit - x)));
        return limit;
    }

    /// <summary>Where the flow is after a change of l by this length.</summary>
    // Runge and Kutta's fourth order, written out because a fit calls it millions of times.
    public (double X, double W) Run(double x, double w, double length)
    {
        var h = length / IntegrationSteps;
        for (var step = 0; step < IntegrationSteps; step++)
        {
            var rate1 = Rate(x, w);
            var w2 = w + h / 2 * rate1;
            var rate2 = Rate(x - h / 2 * w, w2);
            var w3 = w + h / 2 * rate2;
            var rate3 = Rate(x - h / 2 * w2, w3);
            var w4 = w + h * rate3;
            var rate4 = Rate(x - h * w3, w4);
            x -= h / 6 * (w + 2 * w2 + 2 * w3 + w4);
            w += h / 6 * (rate1 + 2 * rate2 + 2 * rate3 + rate4);
        }
        return (x, w);
    }

    private double Rate(double x, double w) => -w * (2 * x + SecondOrder * w);
}
