namespace HardcoreSpins;

/// <summary>
/// The secondary peak of the cluster-size distribution n*(s): the maximum of s·n*(s), from a cubic through its top. It is a
/// column of the results, so it is computed with + − × ÷ and √ alone.
/// </summary>
internal sealed class ClusterPeak(int sites)
{
    // The smallest clusters make the primary peak.
    private const int SmallestPeak = 4;

    // A class counts by how far it rises above this share of the top, so the fit changes smoothly with the data.
    private const double Shoulder = 0.6;

    // A real second peak has a valley before it that is below this share of its height.
    private const double Valley = 0.8;

    // The fit takes the sizes that differ from that of the top by at most this share.
    private const double Reach = 0.5;

    private const int Terms = 4;
    private const int FewestClasses = Terms + 1;

    private static readonly (double, double) None = (double.NaN, double.NaN);

    private readonly SizeClass[] _classes = SizeClass.All(sites);

    /// <summary>
    /// The peak's position and s·n*(s) there; NaN where there is no second peak, or the classes do not resolve it.
    /// </summary>
    public (double Size, double Height) Find(ISlotMeans histogram)
    {
        if (_classes.Length < FewestClasses)
            return None;
        double[] probability = [.. _classes.Select((sizes, index) => histogram[index] / sizes.Count)];
        double Height(int index) => probability[index] * _classes[index].Middle;

        var top = Enumerable.Range(0, _classes.Length).Skip(SmallestPeak - 1).MaxBy(Height);
        if (probability.Take(top).Min() >= Valley * probability[top])
            return None;

        // The normal equations of a polynomial in x = s/s_top − 1 need only these moments.
        var topSize = _classes[top].Middle;
        var topHeight = Height(top);
        var moments = new double[2 * Terms - 1];
        var projections = new double[Terms];
        var classesUsed = 0;
        for (var index = 0; index < _classes.Length; index++)
        {
            var x = _classes[index].Middle / topSize - 1;
            var y = Height(index) / topHeight;
            if (y <= Shoulder || Math.Abs(x) > Reach)
                continue;
            classesUsed++;
            var term = (y - Shoulder) * _classes[index].Count;
            for (var power = 0; power < moments.Length; power++)
            {
                moments[power] += term;
                if (power < Terms)
                    projections[power] += term * y;
                term *= x;
            }
        }

        if (classesUsed < FewestClasses)
            return None;
        var c = Solve(moments, projections);
        // The root of c₁ + 2c₂x + 3c₃x² at which the cubic bends down, in the form that stays finite as c₃ vanishes.
        var summit = c[1] / (Math.Sqrt(c[2] * c[2] - 3 * c[1] * c[3]) - c[2]);
        var size = topSize * (1 + summit);
        var height = topHeight * (c[0] + summit * (c[1] + summit * (c[2] + summit * c[3])));
        return Math.Abs(summit) < Reach && size < sites ? (size, height) : None;
    }

    // Gauss-Jordan elimination: a library's solver may sum in an order that depends on the machine.
    private static double[] Solve(double[] moments, double[] projections)
    {
        var rows = new double[Terms][];
        for (var row = 0; row < Terms; row++)
            rows[row] = [.. moments.AsSpan(row, Terms), projections[row]];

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
