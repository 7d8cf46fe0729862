namespace HardcoreSpins.Sweeps.Hocon;

internal static class ListAdvice
{
    /// <summary>The message for <c>sizes.0</c> and <c>sizes[0]</c>.</summary>
    public static string NoPositions(string list) =>
        $"the items of {list} cannot be picked by their position: write the whole list, or add to it with +=";
}
