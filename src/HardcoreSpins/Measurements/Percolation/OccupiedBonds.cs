using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The bonds of one kind that leave one row. Each leads to the same place in the other row, or to the next.</summary>
/// <param name="Turns">How often they cross the ends of the length and of the height, forwards.</param>
internal readonly record struct BondRow(Bond Bond, int Row, int OtherRow, (int Y, int Z) Turns);

/// <summary>A bit for every bond of a lattice.</summary>
internal sealed unsafe class OccupiedBonds
{
    private readonly AlignedBuffer<ulong> _bits;
    private readonly RowBond[] _places;
    private readonly int _words;

    public OccupiedBonds(Point point)
    {
        Sites = new(point);
        Bond[] bonds = [.. Sites.Geometry.Bonds.Select(bond => bond.To.X < 0 ? bond.Reversed() : bond)];
        Rows =
        [
            .. from row in Enumerable.Range(0, Sites.Rows)
               let cell = Sites.CellOf(0, row)
               from bond in bonds
               where bond.From == cell.Basis
               let turns = (Turns(cell.Y + bond.To.Y, point.Size.Length), Turns(cell.Z + bond.To.Z, point.Size.Height))
               select new BondRow(bond, row, Sites.Step(0, row, bond.To).Row, turns),
        ];
        _words = (Sites.Width + 63) / 64;
        _bits = new(Rows.Length * _words);
        _places = new RowBond[Rows.Length];

        static int Turns(int cell, int side) => cell < 0 ? -1 : cell / side;
    }

    public SiteMap Sites { get; }

    public BondRow[] Rows { get; }

    /// <summary>Bit x tells of the bond from site x of one of the <see cref="Rows"/>. Bits beyond the width are 0.</summary>
    public Span<ulong> this[int row] => _bits.Span.Slice(row * _words, _words);

    /// <summary>Occupies the bonds that the mirror in hand would break if it reflected one end alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(Spins spins)
    {
        var stride = spins.Layout.Stride;
        for (var i = 0; i < Rows.Length; i++)
            _places[i] = new(Rows[i].Row * stride, Rows[i].OtherRow * stride, Rows[i].Bond.To.X, i * _words * sizeof(ulong));
        spins.FindBonds(_places, (byte*)_bits.Start, 0, Sites.Width);
        for (var i = 0; i < Rows.Length; i++)
            this[i][^1] &= ulong.MaxValue >> (64 * _words - Sites.Width);
        GC.KeepAlive(this);
    }
}
