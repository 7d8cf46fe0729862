namespace HardcoreSpins.Reports;

/// <summary>Letters of one face and size.</summary>
/// <param name="Offset">From the start of the line's baseline to the start of theirs.</param>
internal sealed record TextRun(string Text, Typeface Face, double FontSize, PagePosition Offset)
{
    public double Width => FontSize * Face.Width(Text);
}

/// <summary>A label in the <see cref="Notation"/>, set in type.</summary>
internal sealed record TextLine(IReadOnlyList<TextRun> Runs, double FontSize, double Width)
{
    // In units of the font size of the text that the script belongs to. A shift is downwards.
    private const double ScriptSize = 0.75;
    private const double SuperscriptShift = -0.4;
    private const double SubscriptShift = 0.2;
    private const double GapBeforeSuperscript = 0.05;

    public double CapHeight => Typeface.CapHeight * FontSize;

    public static TextLine Of(string label, double fontSize)
    {
        List<TextRun> runs = [];
        var x = 0.0;
        foreach (var part in Notation.Parse(label))
        {
            var face = part.IsItalic ? Typeface.Italic : Typeface.Regular;
            var (y, size) = BaselineAndSize(part.Scripts, fontSize);
            if (runs.Count > 0)
                x += ItalicCorrection(runs[^1], y);
            var run = new TextRun(face.Printable(part.Text), face, size, new PagePosition(x, y));
            runs.Add(run);
            x += run.Width;
        }
        return new TextLine(runs, fontSize, x);
    }

    /// <summary>Upright, and with no character read as notation. An SVG keeps even the letters that the font lacks.</summary>
    public static TextLine Verbatim(string text, double fontSize)
    {
        var run = new TextRun(text, Typeface.Regular, fontSize, Offset: default);
        return new TextLine([run], fontSize, run.Width);
    }

    /// <summary>Broken at spaces, but not at those beside an equals sign.</summary>
    public static IEnumerable<TextLine> Wrapped(string text, double fontSize, double width)
    {
        var line = "";
        foreach (var word in UnbreakableWords(text))
        {
            if (line != "" && Of($"{line} {word}", fontSize).Width > width)
            {
                yield return Of(line, fontSize);
                line = "";
            }
            line = $"{line} {word}".Trim();
        }
        if (line != "")
            yield return Of(line, fontSize);
    }

    private static IEnumerable<string> UnbreakableWords(string text)
    {
        const char NoBreakSpace = '\u00A0';
        var words = text.Replace(" = ", $"{NoBreakSpace}={NoBreakSpace}").Split(' ');
        return words.Select(word => word.Replace(NoBreakSpace, ' '));
    }

    private static (double Baseline, double Size) BaselineAndSize(string scripts, double fontSize)
    {
        var baseline = 0.0;
        var size = fontSize;
        foreach (var script in scripts)
        {
            baseline += size * (script == Notation.Superscript ? SuperscriptShift : SubscriptShift);
            size *= ScriptSize;
        }
        return (baseline, size);
    }

    /// <summary>The space that lets a prime or a bracket clear a slanted letter. A subscript needs none.</summary>
    private static double ItalicCorrection(TextRun previous, double nextBaseline)
    {
        var isLowered = nextBaseline > previous.Offset.Y;
        if (previous.Face != Typeface.Italic || isLowered)
            return 0;
        var isRaised = nextBaseline < previous.Offset.Y;
        var overhang = previous.Face.Overhang(previous.Text[^1]);
        return previous.FontSize * (isRaised ? overhang + GapBeforeSuperscript : overhang);
    }
}
