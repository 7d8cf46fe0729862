namespace HardcoreSpins.Reports;

/// <summary>Letters of one face and size.</summary>
/// <param name="Offset">Of their start from that of the line.</param>
internal sealed record Letters(string Text, Typeface Face, double Size, Spot Offset);

/// <summary>A label in the <see cref="Notation"/>, set in type.</summary>
internal sealed record TextLine(IReadOnlyList<Letters> Parts, double Size, double Width)
{
    public double CapHeight => Typeface.CapHeight * Size;

    public static TextLine Of(string label, double size)
    {
        List<Letters> parts = [];
        var x = 0.0;
        foreach (var phrase in Notation.Of(label))
        {
            var face = phrase.IsItalic ? Typeface.Italic : Typeface.Regular;
            var (text, own, y) = (face.Printable(phrase.Text), size, 0.0);
            foreach (var script in phrase.Scripts)
                (y, own) = (y + own * (script == '^' ? -0.4 : 0.2), 0.75 * own);

            // A prime or a bracket must clear the slanted letter before it, and a subscript tucks in under it.
            if (parts is [.., var last] && last.Face == Typeface.Italic && y <= last.Offset.Y)
                x += last.Size * (last.Face.Overhang(last.Text[^1]) + (y < last.Offset.Y ? 0.05 : 0));
            parts.Add(new Letters(text, face, own, new Spot(x, y)));
            x += own * face.Width(text);
        }
        return new TextLine(parts, size, x);
    }

    /// <summary>Broken at spaces, but not at those of a formula.</summary>
    public static IEnumerable<TextLine> Wrapped(string text, double size, double width)
    {
        const char Tie = '\u00A0';
        var line = "";
        foreach (var word in text.Replace(" = ", $"{Tie}={Tie}").Split(' ').Select(word => word.Replace(Tie, ' ')))
        {
            if (line != "" && Of($"{line} {word}", size).Width > width)
            {
                yield return Of(line, size);
                line = "";
            }
            line = $"{line} {word}".Trim();
        }
        if (line != "")
            yield return Of(line, size);
    }
}
