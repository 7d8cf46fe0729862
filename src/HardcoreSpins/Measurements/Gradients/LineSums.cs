using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The angles of one kind of bond, summed along each crest of a wave: a row, a column or a diagonal of cells.</summary>
internal sealed unsafe class LineSums
{
    // Diagonals run on past the last crest, and are folded back when they are taken.
    private readonly AlignedBuffer<uint> _sums;
    private readonly (int X, int Y) _wave;
    private readonly int _width, _crests;

    // Where the first row's sums begin. Each later row's begin one place on, one place back, or in the same place.
    private readonly int _firstPlace;

    /// <param name="wave">Cell (x, y) lies on crest X·x + Y·y, modulo their number. It is (0, 1), or X is 1 and |Y| ≤ 1.</param>
    public LineSums(int bond, (int X, int Y) wave, Torus size)
    {
        // There are as many crests as rows, so the sums have room for a wave along the width only if the sides are equal.
        if (wave is not ((0, 1) or (1, -1 or 0 or 1)) || (wave.X == 1 && size.Width != size.Length))
            throw new ArgumentOutOfRangeException(nameof(wave), $"The wave {wave} does not fit the torus {size}.");
        Bond = bond;
        _wave = wave;
        _width = size.Width;
        _crests = size.Length;
        _firstPlace = wave.Y < 0 ? _crests : 0;
        _sums = new(2 * _crests + BondAngles.Margin);
    }

    /// <summary>The bond's place in <see cref="Geometry.Bonds"/>.</summary>
    public int Bond { get; }

    /// <param name="angles">Those of the cells in row <paramref name="y"/>, followed by zeros up to a whole vector.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TLanes>(uint* angles, int y) where TLanes : struct, ILanes<TLanes, uint>
    {
        var sums = _sums.Start + _firstPlace + _wave.Y * y;
        nint width = _width;
        if (_wave.X == 0)
        {
            TLanes sum = default;
            for (nint x = 0; x < width; x += TLanes.Count)
                sum += TLanes.Load(angles + x);
            *sums = sum.Sum;
            return;
        }
        for (nint x = 0; x < width; x += TLanes.Count)
            (TLanes.Load(sums + x) + TLanes.Load(angles + x)).Store(sums + x);
    }

    /// <summary>Hands over the sums, each times a weight, and starts afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(Profile profile, double weight)
    {
        var sums = _sums.Span;
        for (var crest = 0; crest < _crests; crest++)
            profile.Add(crest, weight * (int)(sums[crest] + sums[crest + _crests]));
        sums.Clear();
        GC.KeepAlive(this);
    }
}
