using HardcoreSpins.Sweeps.Hocon;

namespace HardcoreSpins.Sweeps.Reading;

/// <summary>
/// A program cannot know what later versions will add to sweep files. So whatever it does not know, and cannot explain as a slip
/// of the keyboard, may come from one of them, and its error says so.
/// </summary>
internal static class NewerProgram
{
    /// <summary>The error for a name or a form that this version does not know.</summary>
    public static BadInputException MayBeNeeded(Place place, string cause)
    {
        // Options such as --format are read by the same code, but are no part of a sweep.
        if (place.IsOverride && !place.IsSetOption)
            return place.Error(cause);
        var stop = cause.EndsWith('?') ? "" : ".";
        var subject = place.IsOverride ? "setting" : "file";
        return place.Error($"{cause}{stop} This is hcspins {Product.Version}, and the {subject} may need a newer hcspins");
    }

    /// <summary>The error for a name that is none of the known ones.</summary>
    public static BadInputException UnlessMisspelt(Place place, string cause, string written, IEnumerable<string> known) =>
        Spelling.IsNearMiss(written, known) ? place.Error(cause) : MayBeNeeded(place, cause);
}
