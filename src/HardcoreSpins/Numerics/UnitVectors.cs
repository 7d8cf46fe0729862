namespace HardcoreSpins;

/// <summary>Single vectors, in arithmetic that gives the same bits on every machine.</summary>
internal static class UnitVectors
{
    // Shorter vectors are drawn again, because normalising them would magnify their rounding.
    private const double LeastSquare = 1e-6, LeastSquareAcross = 1e-2;

    /// <summary>Uniform on the sphere: a point of the cube is drawn until it lies in the ball.</summary>
    public static void Draw(Span<double> vector, ref RandomStream random)
    {
        do
        {
            foreach (ref var component in vector)
                component = 2 * random.NextDouble() - 1;
        }
        while (Dot(vector, vector) is > 1 or < LeastSquare);
        Normalise(vector);
    }

    /// <summary>Uniform among the directions at right angles to a unit vector.</summary>
    public static void DrawAcross(ReadOnlySpan<double> unit, Span<double> vector, ref RandomStream random)
    {
        do
        {
            Draw(vector, ref random);
            AddTo(vector, -Dot(vector, unit), unit);
        }
        while (Dot(vector, vector) < LeastSquareAcross);
        Normalise(vector);
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static void AddTo(Span<double> vector, double factor, ReadOnlySpan<double> other)
    {
        for (var i = 0; i < vector.Length; i++)
            vector[i] += factor * other[i];
    }

    public static void Normalise(Span<double> vector)
    {
        var factor = 1 / Math.Sqrt(Dot(vector, vector));
        foreach (ref var component in vector)
            component *= factor;
    }
}
