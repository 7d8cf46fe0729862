namespace HardcoreSpins.Sweeps;

internal static class Product
{
    /// <summary>As src/Directory.Build.targets derived it from git.</summary>
    public static string Version { get; } = ReadVersion();

    private static string ReadVersion()
    {
        using var reader = new StreamReader(typeof(Product).Assembly.GetManifestResourceStream("version.txt")!);
        return reader.ReadLine()!;
    }
}
