namespace HardcoreSpins.Analysis;

/// <summary>The cluster sizes that share one slot of the histogram.</summary>
internal readonly record struct SizeClass(int Smallest, int Largest)
{
    public int Count => Largest - Smallest + 1;

    public double Middle => (Smallest + Largest) / 2.0;

    public static SizeClass[] All(Torus size) =>
        [.. Enumerable.Range(0, SizeClasses.Count(size)).Select(index => At(index, size))];

    public static SizeClass Holding(double clusterSize, Torus size) => At(SizeClasses.Of((int)clusterSize), size);

    private static SizeClass At(int index, Torus size) =>
        new(SizeClasses.Smallest(index), Math.Min(SizeClasses.Smallest(index + 1) - 1, size.Sites));
}
