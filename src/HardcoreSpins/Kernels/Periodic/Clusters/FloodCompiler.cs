using System.Collections.Concurrent;

namespace HardcoreSpins;

/// <summary>Grows a tile's members along its bonds until nothing changes.</summary>
/// <param name="tile">Its lines of members, followed by those of its bonds.</param>
/// <param name="scratch">Room for two lines a link.</param>
internal delegate void TileFlooder(nint tile, nint patterns, nint scratch);

/// <summary>
/// Turns a tile's links into straight machine code, with the members in registers where they fit. A loop over the links takes
/// three times as long, because it spends its time on finding the lines.
/// </summary>
internal sealed class FloodCompiler
{
    /// <summary>The JIT stops optimizing a method of about twice as many links.</summary>
    public const int MostLinks = 200;

    /// <summary>A link's bonds are kept as seen from each of its ends.</summary>
    public const int ScratchLinesPerLink = 2;

    // The flood's arguments.
    private const int Tile = 0, Patterns = 1, Scratch = 2;

    // Tiles of one shape share their code, within a lattice and between the points of a run.
    private static readonly ConcurrentDictionary<string, TileFlooder> Compiled = [];

    private readonly VectorCode _code;
    private readonly int _wordBits, _lineBytes, _columns;
    private int _scratchBytes;

    private FloodCompiler(int wordBytes, int lanes, int columns)
    {
        _code = new(wordBytes, lanes, pointers: 3);
        _wordBits = 8 * wordBytes;
        _lineBytes = wordBytes * lanes;
        _columns = columns;
    }

    /// <param name="links">With their places counted from the tile's first line.</param>
    public static TileFlooder For(int wordBytes, int lanes, int columns, int basis, Link[] links)
    {
        var parts = links.Select(link => (link.Near, link.Far, link.Bonds, link.Pattern, (int)link.Alignment));
        var shape = $"{wordBytes} {lanes} {columns} {basis} {string.Join(' ', parts)}";
        return Compiled.GetOrAdd(shape, _ => new FloodCompiler(wordBytes, lanes, columns).Compile(links, basis));
    }

    private TileFlooder Compile(Link[] links, int basis)
    {
        var sources = links.SelectMany(Prepare).ToLookup(source => source.Line);
        var stored = sources.ToDictionary(line => line.Key, line => _code.Memory(Tile, line.Key));
        Assumption.Check(_scratchBytes <= ScratchLinesPerLink * links.Length * _lineBytes);

        // AVX-512 has 32 registers and the others 16, of which the arithmetic needs a few.
        var fitsRegisters = stored.Count <= (_lineBytes == 64 ? 26 : 12);
        var members =
            stored.ToDictionary(line => line.Key, line => fitsRegisters ? _code.Register(line.Value.Value) : line.Value);

        // Lines that follow each other share no link, so that none waits for the last.
        int[] order = [.. stored.Keys.OrderBy(line => (line / _lineBytes % basis, line / _lineBytes / basis % 2, line))];
        _code.RepeatUntilZero(() =>
        {
            var changed = _code.Register(_code.Zero);
            foreach (var line in order)
            {
                var grown = _code.Register(members[line].Value);
                foreach (var source in sources[line].OrderBy(source => source.From == line))
                    grown.Set(source.Grow(grown.Value, members[source.From].Value));
                changed.Set(changed.Value | (grown.Value ^ stored[line].Value));
                stored[line].Set(grown.Value);
                if (fitsRegisters)
                    members[line].Set(grown.Value);
            }
            return changed.Value;
        });
        return _code.Compile<TileFlooder>();
    }

    /// <summary>Writes the code that brings a link's bonds to the places of both its ends, once before the loop.</summary>
    private Source[] Prepare(Link link)
    {
        var permutes = link.Alignment.HasFlag(Alignment.Permute);
        var rotates = link.Alignment.HasFlag(Alignment.Rotate);
        var bonds = KeepInScratch(_code.Memory(Tile, link.Bonds).Value & _code.Memory(Patterns, link.Pattern).Value);
        var back = permutes || rotates ? KeepInScratch(Inside(ToFar(bonds))) : bonds;
        if (link.Near == link.Far && !permutes)
            return [new(link.Near, link.Near, (own, _) => AlongRow(own, bonds, back))];
        return
        [
            new(link.Near, link.Far, (own, far) => own | (ToNear(far) & bonds)),
            new(link.Far, link.Near, (own, near) => own | (ToFar(near) & back)),
        ];

        Term ToNear(Term line) => Rotated(permutes ? _code.Permute(line, Patterns, link.Pattern + _lineBytes) : line, up: false);

        Term ToFar(Term line) =>
            Rotated(permutes ? _code.Permute(line, Patterns, link.Pattern + 2 * _lineBytes) : line, up: true);

        Term Rotated(Term line, bool up) => rotates ? _code.Rotate(line, _columns, up) : line;

        Term Inside(Term line) => line << (_wordBits - _columns) >>> (_wordBits - _columns);
    }

    // Adding a member to its run of bonds sends a carry to the run's end. Nothing carries downwards, so that way takes two steps.
    private Term AlongRow(Term own, Term bonds, Term back)
    {
        var stepped = _code.Register(own | (_code.Rotate(own, _columns, up: false) & bonds)).Value;
        var up = (((own & bonds) + bonds) ^ bonds) | _code.Rotate(own, _columns, up: true);
        return stepped | (up & back) | (_code.Rotate(stepped, _columns, up: false) & bonds);
    }

    private Term KeepInScratch(Term value)
    {
        var line = _code.Memory(Scratch, _scratchBytes);
        _scratchBytes += _lineBytes;
        line.Set(value);
        return line.Value;
    }

    /// <summary>How a line gains members from another: its own members and the other's give its new ones.</summary>
    private sealed record Source(int Line, int From, Func<Term, Term, Term> Grow);
}
