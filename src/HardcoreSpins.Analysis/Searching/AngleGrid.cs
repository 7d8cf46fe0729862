namespace HardcoreSpins.Analysis;

/// <summary>
/// A search's angles are multiples of steps that do not depend on its range. So one with a wider range or more sizes comes to
/// the same points, and finds their bins stored.
/// </summary>
internal static class AngleGrid
{
    /// <summary>The step of a fit is this, halved or doubled.</summary>
    public const double FitStep = 0.003;

    /// <summary>The number of angles that a fit has at each size.</summary>
    public const int WindowAngles = 5;

    /// <summary>The multiples that lie more than half a step inside the two ends.</summary>
    public static double[] Between(double from, double to, double step)
    {
        // A little more than half, so that rounding does not decide about a multiple that lies exactly there.
        const double Margin = 0.501;
        var first = (int)Math.Floor(from / step + Margin) + 1;
        var last = (int)Math.Ceiling(to / step - Margin) - 1;
        return [.. Enumerable.Range(first, Math.Max(0, last - first + 1)).Select(multiple => multiple * step)];
    }

    /// <summary>The largest step that is no larger than this, but for rounding.</summary>
    public static double StepUpTo(double most) => Math.ScaleB(FitStep, Math.ILogB(1.000001 * most / FitStep));

    /// <summary>This step, or a smaller one if a range has no room for a window of it.</summary>
    public static double StepThatFits(double step, double from, double to) =>
        Math.Min(step, StepUpTo((to - from) / WindowAngles));

    /// <summary>The angles round a centre. Close to an end of the range they move inwards, and that end is one of them.</summary>
    public static double[] Window(double centre, double step, double from, double to)
    {
        step = StepThatFits(step, from, to);
        double[] all = [from, .. Between(from, to, step), to];
        var nearest = all.Index().MinBy(one => Math.Abs(one.Item - centre)).Index;
        var first = Math.Min(nearest - WindowAngles / 2, all.Length - WindowAngles);
        return [.. all.Skip(first).Take(WindowAngles)];
    }
}
