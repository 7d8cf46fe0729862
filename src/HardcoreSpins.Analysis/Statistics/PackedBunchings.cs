using System.Collections;

namespace HardcoreSpins.Analysis;

/// <summary>
/// The bunchings of one point's observables, which have equally many levels. As objects they would be half of its result.
/// </summary>
internal sealed class PackedBunchings(IReadOnlyCollection<Bunching> bunchings) : IReadOnlyList<Bunching>
{
    private readonly BunchingLevel[] _levels = [.. bunchings.SelectMany(bunching => bunching.Levels)];

    // For each bunching, the index of its chosen level.
    private readonly byte[] _chosen =
        [.. bunchings.Select(bunching => (byte)bunching.Levels.TakeWhile(level => level != bunching.Chosen).Count())];

    public int Count => _chosen.Length;

    public Bunching this[int index]
    {
        get
        {
            var levels = _levels[(index * _levels.Length / Count)..((index + 1) * _levels.Length / Count)];
            return new Bunching(levels, levels[_chosen[index]]);
        }
    }

    public IEnumerator<Bunching> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
