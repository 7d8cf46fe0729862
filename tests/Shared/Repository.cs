namespace HardcoreSpins.Testing;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    private static string FindRoot()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "HardcoreSpins.sln")))
            directory = directory.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return directory.FullName;
    }
}
