namespace HardcoreSpins;

/// <summary>The share of a step's moves whose cluster falls into each of the <see cref="SizeClasses"/>.</summary>
internal sealed class ClusterSizeMeasurement(Point point) : IMeasurement, IClusterSizeRecorder
{
    private readonly SizeClasses _classes = new(point.Sites);
    private readonly int[] _counts = new int[new SizeClasses(point.Sites).Count];
    private int _moves;

    public void Record(int size)
    {
        _counts[_classes.Of(size)]++;
        _moves++;
    }

    public void Add(Lattice lattice, ref RandomStream random, Span<double> sums)
    {
        var share = 1.0 / _moves;
        for (var sizeClass = 0; sizeClass < _counts.Length; sizeClass++)
            sums[sizeClass] += _counts[sizeClass] * share;
        Array.Clear(_counts);
        _moves = 0;
    }
}
