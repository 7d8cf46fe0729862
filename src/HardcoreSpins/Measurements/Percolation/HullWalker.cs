using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// Walks the loops between the clusters of a plane lattice and those of its dual. A loop runs along an occupied bond, and turns
/// round the site at its end until it meets the next. Its length counts the corners between two bonds of a site that it passes.
/// </summary>
internal sealed class HullWalker
{
    // The most bonds that a site may have, which are the bits of a byte.
    private const int Spokes = 8;

    private readonly OccupiedBonds _bonds;
    private readonly int _width, _neighbours;

    // A site's bonds are its spokes, numbered anticlockwise. For each row and spoke: where it leads, and as which spoke.
    private readonly (int Shift, int Row, int Back)[] _leads;

    // For each row of bonds: which spoke they are at their first site, and at their second.
    private readonly (int Out, int Back)[] _spokesOfRow;

    // For each set of occupied spokes and each spoke of arrival: the next occupied one, and the corners on the way to it.
    private readonly (byte Spoke, byte Corners)[] _turns;

    // A bit for each spoke of each site.
    private readonly byte[] _occupied, _unwalked;

    public HullWalker(OccupiedBonds bonds)
    {
        var map = bonds.Sites;
        var geometry = map.Geometry;
        Debug.Assert(geometry.Neighbours <= Spokes);
        _bonds = bonds;
        _width = map.Width;
        _neighbours = geometry.Neighbours;
        _occupied = new byte[map.Rows * _width];
        _unwalked = new byte[map.Rows * _width];

        SiteOffset[][] spokes =
            [.. geometry.Basis.Select((own, site) => geometry.NeighboursOf(site).OrderBy(to => Bearing(own, to)).ToArray())];
        _spokesOfRow = [.. bonds.Rows.Select(row => (SpokeOf(row.Bond), SpokeOf(row.Bond.Reversed())))];
        _leads = new (int, int, int)[map.Rows * Spokes];
        foreach (var (row, (forth, back)) in bonds.Rows.Zip(_spokesOfRow))
        {
            _leads[row.Row * Spokes + forth] = (row.Bond.To.X, row.OtherRow, back);
            _leads[row.OtherRow * Spokes + back] = (-row.Bond.To.X, row.Row, forth);
        }
        _turns =
        [
            .. from occupied in Enumerable.Range(0, 1 << _neighbours)
               from arrival in Enumerable.Range(0, Spokes)
               let corners = Enumerable.Range(1, _neighbours)
                   .FirstOrDefault(step => (occupied >> (arrival + step) % _neighbours & 1) != 0)
               select ((byte)((arrival + corners) % _neighbours), (byte)corners),
        ];

        int SpokeOf(Bond bond) => Array.IndexOf(spokes[bond.From], bond.To);

        // Slanting the cell keeps the order, and a library's last bit cannot change it.
        double Bearing(Position from, SiteOffset to) =>
            Math.Atan2(geometry.PlaceOf(to).Y - from.Y, geometry.PlaceOf(to).X - from.X);
    }

    /// <summary>The length of the longest loop, for the bonds as they stand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Longest()
    {
        MarkSpokes();

        // The loop round a lone site runs along no bond.
        var longest = _occupied.AsSpan().Contains((byte)0) ? _neighbours : 0;
        for (int row = 0, site = 0; site < _unwalked.Length; row++)
        {
            for (var x = 0; x < _width; x++, site++)
            {
                while (_unwalked[site] != 0)
                    longest = Math.Max(longest, Walk(x, row, BitOperations.TrailingZeroCount(_unwalked[site])));
            }
        }
        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkSpokes()
    {
        Array.Clear(_occupied);
        for (var i = 0; i < _spokesOfRow.Length; i++)
        {
            var (bond, row, otherRow, _) = _bonds.Rows[i];
            var (forth, back) = _spokesOfRow[i];
            var words = _bonds[i];
            for (var x = 0; x < _width; x++)
            {
                var bit = (int)(words[x >> 6] >> x) & 1;
                var otherX = x + bond.To.X == _width ? 0 : x + bond.To.X;
                _occupied[row * _width + x] |= (byte)(bit << forth);
                _occupied[otherRow * _width + otherX] |= (byte)(bit << back);
            }
        }
        _occupied.CopyTo(_unwalked, 0);
    }

    /// <summary>Follows the loop that leaves a site along a spoke until it closes, and returns its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Walk(int x, int row, int spoke)
    {
        var width = _width;
        var unwalked = _unwalked;
        var length = 0;
        var site = row * width + x;
        while ((unwalked[site] >> spoke & 1) != 0)
        {
            unwalked[site] ^= (byte)(1 << spoke);
            var lead = _leads[row * Spokes + spoke];
            row = lead.Row;
            x += lead.Shift;
            if ((uint)x >= (uint)width)
                x -= lead.Shift * width;
            site = row * width + x;
            var turn = _turns[_occupied[site] * Spokes + lead.Back];
            spoke = turn.Spoke;
            length += turn.Corners;
        }
        return length;
    }
}
