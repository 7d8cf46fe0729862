/// <summary>
/// Runs inside hcspins when DOTNET_STARTUP_HOOKS names this assembly, and prints the setting that its collector really has.
/// .NET finds it by this name, outside any namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => Console.WriteLine($"GCGen0MaxBudget={GC.GetConfigurationVariables()["GCGen0MaxBudget"]}");
}
