namespace HardcoreSpins.Tests.Kernels;

/// <summary>
/// The oracle: the paper's Algorithm 1 and the models' definitions, written out on the true (unstaggered) spins.
/// It shares no arithmetic with the kernel. An XY spin is one of 2³² directions.
/// </summary>
internal sealed class PlainLattice
{
    private readonly Model _model;
    private readonly int _width, _length;
    private readonly long _states;
    private readonly long[] _spins;

    public PlainLattice(Lattice lattice)
    {
        _model = lattice.Point.Model;
        _width = lattice.Size.Width;
        _length = lattice.Size.Length;
        _states = _model.N ?? 1L << 32;
        _spins = SpinsOf(lattice);
    }

    public bool IsAllowed => Enumerable.Range(0, _spins.Length).All(i => Neighbours(i).All(j => Allows(_spins[i], _spins[j])));

    public bool Matches(Lattice lattice) => _spins.AsSpan().SequenceEqual(SpinsOf(lattice));

    public int Reflect(int x, int y, long k)
    {
        var pocket = new Stack<int>([y * _width + x]);
        var wasAdded = new bool[_spins.Length];
        wasAdded[pocket.Peek()] = true;
        var size = 0;
        while (pocket.TryPop(out var i))
        {
            size++;
            _spins[i] = Wrap(k - _spins[i]);
            foreach (var j in Neighbours(i))
            {
                if (wasAdded[j] || Allows(_spins[i], _spins[j]))
                    continue;
                wasAdded[j] = true;
                pocket.Push(j);
            }
        }
        return size;
    }

    /// <summary>Even sites, odd sites, then the seam of an odd width, then the seam of an odd length.</summary>
    public void Overrelax()
    {
        int Phase(int x, int y)
        {
            if (y == (_length & ~1))
                return 3;
            return x == (_width & ~1) ? 2 : (x + y) % 2;
        }

        foreach (var i in Enumerable.Range(0, _spins.Length).OrderBy(i => Phase(i % _width, i / _width)))
        {
            // Twice the signed distance from the middle of the window, which is opposite the spin in an exclusion model.
            var middle = 2 * _spins[i] + (_model.Sense == Sense.Exclusion ? _states : 0);
            var twice = Neighbours(i).Select(j => (2 * _spins[j] - middle + 5 * _states) % (2 * _states) - _states).ToArray();
            _spins[i] = Wrap(_spins[i] + (twice.Min() + twice.Max()) / 2);
        }
    }

    public Observation Measure()
    {
        var sites = _spins.Length;
        var vectors = new System.Numerics.Complex[sites];
        for (var i = 0; i < sites; i++)
        {
            var sign = _model.Sense == Sense.Exclusion && (i % _width + i / _width) % 2 == 1 ? -1 : 1;
            vectors[i] = sign * System.Numerics.Complex.FromPolarCoordinates(1, Math.Tau * _spins[i] / _states);
        }

        double Power(Func<int, double> turns)
        {
            System.Numerics.Complex first = 0, second = 0;
            for (var i = 0; i < sites; i++)
            {
                var wave = System.Numerics.Complex.FromPolarCoordinates(1, Math.Tau * turns(i));
                first += vectors[i].Real * wave;
                second += vectors[i].Imaginary * wave;
            }
            return (Math.Pow(first.Magnitude, 2) + Math.Pow(second.Magnitude, 2)) / sites;
        }

        double inX = Power(i => (double)(i % _width) / _width), inY = Power(i => (double)(i / _width) / _length);
        var links = Enumerable.Range(0, sites).SelectMany(i => Neighbours(i).Select(j => (vectors[i] / vectors[j]).Real));
        return new(Power(_ => 0), _width == _length ? (inX + inY) / 2 : inY, links.Average());
    }

    private bool Allows(long a, long b)
    {
        var distance = Math.Min(Wrap(a - b), Wrap(b - a));
        return (_model.PPrime, _model.Sense) switch
        {
            (int p, Sense.Inclusion) => distance < (p + 1) / 2.0,
            (int p, _) => distance >= (_states - p + 1) / 2.0,
            (_, Sense.Inclusion) => distance < _model.DeltaOverPi * (_states / 2),
            _ => _states / 2 - distance < _model.DeltaOverPi * (_states / 2),
        };
    }

    private int[] Neighbours(int i)
    {
        int x = i % _width, y = i / _width;
        return
        [
            y * _width + (x + 1) % _width, y * _width + (x + _width - 1) % _width,
            (y + 1) % _length * _width + x, (y + _length - 1) % _length * _width + x,
        ];
    }

    private long Wrap(long spin) => (spin % _states + _states) % _states;

    private long[] SpinsOf(Lattice lattice)
    {
        var spins = new long[_width * _length];
        for (var i = 0; i < spins.Length; i++)
            spins[i] = (long)Math.Round(lattice.Direction(i % _width, i / _width) * _states);
        return spins;
    }
}
