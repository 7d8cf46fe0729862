using HardcoreSpins.Analysis;

namespace HardcoreSpins.Reports;

/// <summary>Sentences that end many captions. Each is empty or begins with a space, so that it can simply be appended.</summary>
internal static class Captions
{
    /// <summary>What is known to be wrong with an estimate.</summary>
    public static string Caveat(Transition transition) => Beware(transition.Caveat);

    /// <inheritdoc cref="Caveat(Transition)"/>
    public static string Caveat(Fit fit) => Beware(fit.Caveat);

    /// <summary>That <see cref="Selection.EvenlyChosen"/> left some out, if so many items are too many for one figure.</summary>
    /// <param name="items">What they are, in the plural.</param>
    public static string Omission(int count, string items) =>
        count > Selection.MostSeries ? $" Shown are {Selection.MostSeries} of the {count} {items}, evenly chosen." : "";

    private static string Beware(string caveat) => caveat == "" ? "" : $" Beware: {caveat}.";
}
