namespace HardcoreSpins;

/// <summary>The cluster sizes that share one slot of the histogram.</summary>
internal readonly record struct SizeClass(int Smallest, int Largest)
{
    public int Count => Largest - Smallest + 1;

    public double Middle => (Smallest + Largest) / 2.0;

    public static SizeClass[] All(int sites)
    {
        var classes = new SizeClasses(sites);
        return [.. Enumerable.Range(0, classes.Count).Select(index => classes[index])];
    }

    public static SizeClass Holding(double clusterSize, int sites)
    {
        var classes = new SizeClasses(sites);
        return classes[classes.Of((int)clusterSize)];
    }
}
