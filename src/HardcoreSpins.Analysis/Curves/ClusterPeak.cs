namespace HardcoreSpins.Analysis;

/// <summary>
/// The secondary peak of the cluster-size distribution n*(s): the maximum of s·n*(s), from a cubic through its top. It is a
/// column of the results, so it is computed with + − × ÷ and √ alone.
/// </summary>
/// <param name="first">The histogram's first slot.</param>
internal sealed class ClusterPeak(int sites, int first)
{
    // The smallest clusters make the primary peak.
    private const int SmallestPeak = 4;

    // A class counts by how far it rises above this share of the top, so the fit changes smoothly with the data.
    private const double Shoulder = 0.6;

    // A real second peak has a valley before it at least this much lower.
    private const double Valley = 0.8;

    private const int Terms = 4;
    private const int FewestClasses = Terms + 1;

    private static readonly (double, double) None = (double.NaN, double.NaN);

    private readonly SizeClass[] _classes = SizeClass.All(sites);

    /// <summary>
    /// The peak's position and s·n*(s) there; NaN where there is no second peak, or the classes do not resolve it.
    /// </summary>
    public (double Size, double Height) Find(Sample mean)
    {
        double[] probability = [.. _classes.Select((sizes, index) => mean[first + index] / sizes.Count)];
        double Height(int index) => probability[index] * _classes[index].Middle;

        var top = Enumerable.Range(0, _classes.Length).Skip(SmallestPeak - 1).MaxBy(Height);
        if (probability.Take(top).Min() >= Valley * probability[top])
            return None;

        // The normal equations of a polynomial in x = s/s_top − 1 need only these moments.
        var (origin, highest, used) = (_classes[top].Middle, Height(top), 0);
        double[] moments = new double[2 * Terms - 1], projections = new double[Terms];
        for (var index = 0; index < _classes.Length; index++)
        {
            double x = _classes[index].Middle / origin - 1, y = Height(index) / highest;
            if (y <= Shoulder || Math.Abs(x) > 0.5)
                continue;
            used++;
            var term = (y - Shoulder) * _classes[index].Count;
            for (var power = 0; power < moments.Length; power++, term *= x)
            {
                moments[power] += term;
                if (power < Terms)
                    projections[power] += term * y;
            }
        }

        if (used < FewestClasses)
            return None;
        var c = Solve(moments, projections);
        // The root of c₁ + 2c₂x + 3c₃x² at which the cubic bends down, in the form that stays finite as c₃ vanishes.
        var summit = c[1] / (Math.Sqrt(c[2] * c[2] - 3 * c[1] * c[3]) - c[2]);
        var position = origin * (1 + summit);
        return Math.Abs(summit) < 0.5 && position < sites
            ? (position, highest * (c[0] + summit * (c[1] + summit * (c[2] + summit * c[3]))))
            : None;
    }

    // Gauss-Jordan elimination: a library's solver may sum in an order that depends on the machine.
    private static double[] Solve(double[] moments, double[] projections)
    {
        double[][] rows = [.. projections.Select((projection, row) => (double[])[.. moments[row..(row + Terms)], projection])];
        for (var pivot = 0; pivot < Terms; pivot++)
        {
            for (var row = 0; row < Terms; row++)
            {
                var factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
                for (var column = 0; column <= Terms; column++)
                    rows[row][column] -= factor * rows[pivot][column];
            }
        }

        return [.. rows.Select((row, index) => row[Terms] / row[index])];
    }
}
