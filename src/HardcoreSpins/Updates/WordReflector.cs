using System.Numerics;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>The reflect move, 64 sites at a time.</summary>
internal sealed unsafe class WordReflector<T, TRing, TLanes>
    where T : unmanaged, IBinaryInteger<T>
    where TRing : struct, IRingArithmetic<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private const int BlockRows = 8;

    private readonly SpinGrid<T> _grid;
    private readonly bool _bitDeposit;
    private readonly int _wordSites, _columns, _wordsPerColumn;
    private readonly AlignedBuffer<Word> _words;
    private readonly AlignedBuffer<Block> _blocks;
    private readonly AlignedBuffer<nint> _queue, _touched;
    private int _touchedCount;
    private uint _axis;

    public WordReflector(SpinGrid<T> grid, bool bitDeposit)
    {
        (_grid, _bitDeposit) = (grid, bitDeposit);
        _wordSites = grid.Width % 64 != 1 ? 64 : Enumerable.Range(2, 62).Last(n => grid.Width % n != 1);
        _columns = (grid.Width + _wordSites - 1) / _wordSites;
        var blocksPerColumn = (grid.Length + BlockRows - 1) / BlockRows;
        _wordsPerColumn = blocksPerColumn * BlockRows;
        _words = new(_columns * _wordsPerColumn);
        _blocks = new(_columns * blocksPerColumn);
        _touched = new(_blocks.Length);
        _queue = new((int)BitOperations.RoundUpToPowerOf2((uint)_words.Length + 1));
        for (var column = 0; column < _columns; column++)
        {
            for (var y = 0; y < grid.Length; y++)
            {
                WordAt(column, y)->Above = WordAt(column, (y + grid.Length - 1) % grid.Length);
                WordAt(column, y)->Below = WordAt(column, (y + 1) % grid.Length);
                if (y % BlockRows != 0)
                    continue;
                int x = _wordSites * column, sites = Math.Min(_wordSites, grid.Width - x), rows = Math.Min(BlockRows, grid.Length - y);
                *BlockOf(WordAt(column, y)) = new Block
                {
                    Words = WordAt(column, y),
                    Spins = grid.Row(y) + x,
                    Above = grid.RowAbove(y) + x,
                    Below = grid.RowBelow(y + rows - 1) + x,
                    Rows = rows,
                    Sites = sites,
                    LeftSpin = x == 0 ? grid.Width - 1 : -1,
                    RightSpin = x + sites == grid.Width ? -x : sites,
                    LeftWord = (int)(WordAt((column + _columns - 1) % _columns, y) - WordAt(column, y)),
                    RightWord = (int)(WordAt((column + 1) % _columns, y) - WordAt(column, y)),
                    LeftEntry = 1UL << ((x + grid.Width - 1) % grid.Width % _wordSites),
                };
            }
        }
    }

    private struct Block
    {
        public Word* Words;
        public T* Spins, Above, Below;
        public int Rows, Sites, LeftSpin, RightSpin, LeftWord, RightWord;
        public ulong LeftEntry;
    }

    private Word* WordAt(int column, int y) => _words.Start + column * _wordsPerColumn + y;

    private Block* BlockOf(Word* word) => _blocks.Start + (nuint)((byte*)word - (byte*)_words.Start) / (nuint)(BlockRows * sizeof(Word));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reflect(int x, int y, uint axis)
    {
        (_axis, _touchedCount) = (axis, 0);
        var seed = WordAt(x / _wordSites, y);
        seed->Pending = 1UL << (x % _wordSites);
        if (_bitDeposit)
            Grow<RunsByDeposit>(seed);
        else
            Grow<RunsByShifts>(seed);
        var size = 0;
        for (var i = 0; i < _touchedCount; i++)
            size += Flip((Block*)_touched.Start[i]);
        return size;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Grow<TRuns>(Word* seed) where TRuns : struct, IRuns
    {
        var queue = (Word**)_queue.Start;
        nint wrap = _queue.Length - 1, head = 0, tail = 1;
        queue[0] = seed;
        do
        {
            var word = queue[head++ & wrap];
            if (word->RunEnds == 0)
                Prepare(BlockOf(word));
            var joined = TRuns.Fill(word->Pending, word->RunEnds);
            word->Pending = 0;
            word->Members |= joined;
            tail = Offer(word->Above, joined & word->BondsUp, queue, tail, wrap);
            tail = Offer(word->Below, joined & word->BondsDown, queue, tail, wrap);
            var exits = joined & word->Exits;
            if (exits != 0)
            {
                var block = BlockOf(word);
                tail = Offer(word + block->LeftWord, (exits & 1) * block->LeftEntry, queue, tail, wrap);
                tail = Offer(word + block->RightWord, exits >> (block->Sites - 1), queue, tail, wrap);
            }
        }
        while (head != tail);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Offer(Word* word, ulong sites, Word** queue, nint tail, nint wrap)
    {
        var before = word->Pending;
        var fresh = sites & ~word->Members;
        word->Pending = before | fresh;
        queue[tail & wrap] = word;
        return tail + (Unsafe.BitCast<bool, byte>(before == 0) & Unsafe.BitCast<bool, byte>(fresh != 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Prepare(Block* block)
    {
        _touched.Start[_touchedCount++] = (nint)block;
        uint size = _grid.RingSize, window = 2 * _grid.HalfWindow, top = TRing.Subtract(_axis, TRing.Subtract(0, _grid.HalfWindow, size), size);
        TLanes sizes = TLanes.Broadcast(T.CreateTruncating(size)), windows = TLanes.Broadcast(T.CreateTruncating(window)), tops = TLanes.Broadcast(T.CreateTruncating(top));
        nint sites = block->Sites, stride = _grid.Stride;
        ulong last = 1UL << (int)(sites - 1), inside = last | (last - 1);
        var row = block->Spins;
        ulong up = 0;
        for (var x = 0; x < sites; x += TLanes.Count)
            up |= TLanes.AtMostBits(TRing.Subtract(TRing.Subtract(tops, TLanes.Load(row + x), sizes), TLanes.Load(block->Above + x), sizes), windows) << x;
        up = ~up & inside;
        for (Word* word = block->Words, end = word + block->Rows; word < end; word++, row += stride)
        {
            var below = word + 1 == end ? block->Below : row + stride;
            ulong right = 0, down = 0;
            for (var x = 0; x < sites; x += TLanes.Count)
            {
                var edge = TRing.Subtract(tops, TLanes.Load(row + x), sizes);
                right |= TLanes.AtMostBits(TRing.Subtract(edge, TLanes.Load(row + x + 1), sizes), windows) << x;
                down |= TLanes.AtMostBits(TRing.Subtract(edge, TLanes.Load(below + x), sizes), windows) << x;
            }
            word->RunEnds = right | ~(last - 1);
            word->BondsUp = up;
            word->BondsDown = up = ~down & inside;
            var leftExit = ((long)window - TRing.Subtract(TRing.Subtract(top, uint.CreateTruncating(row[0]), size), uint.CreateTruncating(row[block->LeftSpin]), size)) >> 63;
            var rightExit = ((long)window - TRing.Subtract(TRing.Subtract(top, uint.CreateTruncating(row[sites - 1]), size), uint.CreateTruncating(row[block->RightSpin]), size)) >> 63;
            word->Exits = ((ulong)leftExit & 1) | ((ulong)rightExit & last);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Flip(Block* block)
    {
        TLanes sizes = TLanes.Broadcast(T.CreateTruncating(_grid.RingSize)), axes = TLanes.Broadcast(T.CreateTruncating(_axis));
        nint sites = block->Sites, stride = _grid.Stride;
        var row = block->Spins;
        var size = 0;
        for (Word* word = block->Words, end = word + block->Rows; word < end; word++, row += stride)
        {
            var members = word->Members;
            size += BitOperations.PopCount(members);
            word->Members = word->RunEnds = 0;
            for (var x = 0; x < sites; x += TLanes.Count)
            {
                var spins = TLanes.Load(row + x);
                TLanes.SelectByBits(members >> x, TRing.Subtract(axes, spins, sizes), spins).Store(row + x);
            }
        }
        return size;
    }
}
