using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The reflect move on bits, for large clusters.</summary>
internal interface IFlood
{
    /// <summary>Reflects a site's cluster in the current mirror, and returns its size.</summary>
    int Reflect(int site);

    /// <summary>The bonds of the whole lattice for the current mirror.</summary>
    long CountBonds();
}

/// <summary>
/// Floods a <see cref="LinkPlan"/> a tile at a time: first along the tile's own links, and then over its borders. A tile's bonds
/// are found when the cluster first touches it. The members are the sites of the cluster, and are all zero between moves.
/// </summary>
internal sealed unsafe class LinkFlood<TWord, TWords> : IFlood
    where TWord : unmanaged, IBinaryInteger<TWord>
    where TWords : unmanaged, ILanes<TWords, TWord>
{
    private readonly Spins _spins;
    private readonly LinkPlan _plan;
    private readonly AlignedBuffer<byte> _bits, _patterns, _scratch;

    // Laid out as the bits are, with ones for the bonds that exist. Null if all do.
    private readonly AlignedBuffer<byte>? _present;

    private readonly Queue<LinkTile> _waiting;
    private readonly Stack<LinkTile> _touched;

    public LinkFlood(Spins spins, BondMask? mask)
    {
        _spins = spins;
        _plan = new(spins.Layout, sizeof(TWord), TWords.Count);
        _bits = new(_plan.Bytes);
        _scratch = new(_plan.ScratchBytes);
        _patterns = new(_plan.Patterns.Length);
        _plan.Patterns.CopyTo(_patterns.Span);
        _present = mask is null ? null : PresentBonds(mask);
        _waiting = new(_plan.Tiles.Length);
        _touched = new(_plan.Tiles.Length);

        // A vector of spins must not straddle two words, and members are counted two 64-bit words at a time.
        Assumption.Check(8 * sizeof(TWord) % spins.Lanes == 0);
        Assumption.Check(_plan.Tiles.All(tile => tile.MemberBytes % (2 * sizeof(ulong)) == 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reflect(int site)
    {
        var (row, x) = Math.DivRem(site, _spins.Layout.Stride);
        var (first, word) = _plan.Locate(x, row);
        Assumption.Assert(x < _spins.Layout.Size.Width && _bits.Holds(_bits.Start + word, sizeof(TWord)));
        *(TWord*)(_bits.Start + word) = TWord.One << (x - first.FirstColumn);
        Enqueue(first);
        while (_waiting.TryDequeue(out var tile))
        {
            tile.IsQueued = false;
            FindBonds(tile);
            tile.Flood!((nint)(_bits.Start + tile.Members), (nint)_patterns.Start, (nint)_scratch.Start);
            foreach (var border in tile.Borders)
                Cross(border, tile);
        }

        // The tiles that were touched last are still in the cache.
        var size = 0;
        while (_touched.TryPop(out var tile))
        {
            size += tile.HasMembers ? ReflectMembers(tile) : 0;
            tile.HasBonds = false;
            tile.HasMembers = false;
        }
        return size;
    }

    public long CountBonds()
    {
        long count = 0;
        foreach (var tile in _plan.Tiles)
        {
            WriteBonds(tile);
            foreach (var bond in tile.Bonds)
                count += long.CreateTruncating(TWord.PopCount(*(TWord*)(_bits.Start + bond.Bits) & ColumnsOf(tile)));
        }
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TWord ColumnsOf(LinkTile tile) => TWord.AllBitsSet >>> (8 * sizeof(TWord) - tile.Columns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TWords Line(byte* line) => TWords.Load((TWord*)line);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TWords Forward(TWords line, byte* pattern) => TWords.Permute(line, (uint*)(pattern + sizeof(TWords)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TWords Backward(TWords line, byte* pattern) => TWords.Permute(line, (uint*)(pattern + 2 * sizeof(TWords)));

    // It reads the line again, because a link's two ends may be one line.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(byte* line, TWords members) => (Line(line) | members).Store((TWord*)line);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(LinkTile tile)
    {
        if (!tile.IsQueued)
            _waiting.Enqueue(tile);
        tile.IsQueued = true;
        tile.HasMembers = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindBonds(LinkTile tile)
    {
        if (tile.HasBonds)
            return;
        tile.HasBonds = true;
        _touched.Push(tile);
        WriteBonds(tile);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteBonds(LinkTile tile)
    {
        _spins.FindBonds(tile.Bonds, _bits.Start, tile.FirstColumn, tile.Columns);
        if (_present is null)
            return;
        var first = tile.Members + tile.MemberBytes;
        var present = _present.Start + first;
        for (byte* line = _bits.Start + first, end = line + tile.BondBytes; line < end; line += sizeof(TWords))
        {
            Assumption.Assert(_bits.Holds(line, sizeof(TWords)));
            (Line(line) & Line(present)).Store((TWord*)line);
            present += sizeof(TWords);
        }
    }

    private AlignedBuffer<byte> PresentBonds(BondMask mask)
    {
        var present = new AlignedBuffer<byte>(_plan.Bytes);
        var directions = _spins.Layout.Sites.Geometry.RightwardBonds();
        foreach (var tile in _plan.Tiles)
        {
            foreach (var (index, bond) in tile.Bonds.Index())
            {
                var ofRow = mask.Bonds(bond.Row / _spins.Layout.Stride, directions[index % directions.Length].To);
                *(TWord*)(present.Start + bond.Bits) = TWord.CreateTruncating(BondMask.From(ofRow, tile.FirstColumn));
            }
        }
        return present;
    }

    /// <summary>Passes the members of a flooded tile over one border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross(Border border, LinkTile from)
    {
        var link = border.Link;
        var near = _bits.Start + link.Near;
        var far = _bits.Start + link.Far;
        var pattern = _patterns.Start + link.Pattern;
        Assumption.Assert(_bits.Holds(near, sizeof(TWords)) && _bits.Holds(far, sizeof(TWords)));
        Assumption.Assert(_patterns.Holds(pattern, 3 * sizeof(TWords)));

        // Brings the far end of each bond to the bit of its near end.
        var others = Forward(Line(far), pattern);
        var rotates = (link.Alignment & Alignment.Rotate) != 0;
        var last = border.NearTile.Columns - 1;
        others = rotates ? others >>> 1 | others << last : others << border.Shift;

        // The pairs in which only the flooded tile's end is a member. Without any, the bonds need not be found.
        var isOutward = from == border.NearTile;
        var offered = (Line(near) ^ others) & Line(pattern) & (isOutward ? Line(near) : others);
        if (TWords.NonZeroBits(offered) == 0)
            return;
        FindBonds(border.NearTile);
        var gained = offered & Line(_bits.Start + link.Bonds);
        if (TWords.NonZeroBits(gained) == 0)
            return;

        Enqueue(isOutward ? border.FarTile : border.NearTile);
        if (isOutward)
        {
            var columns = TWords.Broadcast(ColumnsOf(border.NearTile));
            gained = rotates ? TWords.OrAnd(gained >>> last, gained << 1, columns) : gained >>> border.Shift;
            Join(far, Backward(gained, pattern));
        }
        else
            Join(near, gained);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReflectMembers(LinkTile tile)
    {
        _spins.Reflect(tile.Rows, _bits.Start, tile.FirstColumn, tile.Columns);
        var count = 0;
        for (ulong* word = (ulong*)(_bits.Start + tile.Members), end = word + tile.MemberBytes / 8; word < end; word += 2)
        {
            count += BitOperations.PopCount(word[0]) + BitOperations.PopCount(word[1]);
            word[1] = 0;
            word[0] = 0;
        }
        return count;
    }
}
