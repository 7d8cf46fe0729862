namespace HardcoreSpins.Simulator;

/// <summary>Machines, a network and a clock, on one thread. All chance comes from one seed, so a run can be replayed.</summary>
internal sealed class World
{
    // Deciders that answer each other for ever would stop the clock.
    private const int MostEventsAtOnce = 3_000_000;

    private readonly PriorityQueue<Action, (double Time, long Order)> _events = new();
    private readonly Dictionary<string, Machine> _byName = [];
    private long _scheduled;

    public World(int seed, Timing timing, bool isPool, TextWriter? trace = null)
    {
        (Random, Timing, IsPool, Trace) = (new Random(seed), timing, isPool, trace);
        (Network, Witness, QueueWitness) = (new Network(this), new Witness(this), new QueueWitness(this));
        ReceiptWitness = new ReceiptWitness(this);
    }

    public Random Random { get; }

    public Timing Timing { get; }

    public bool IsPool { get; }

    public TextWriter? Trace { get; }

    public Network Network { get; }

    public Witness Witness { get; }

    public QueueWitness QueueWitness { get; }

    public ReceiptWitness ReceiptWitness { get; }

    /// <summary>Whether a job of this sweep crashes on this machine. It is asked once for each job.</summary>
    public Func<Machine, string, bool> Crashes { get; set; } = (_, _) => false;

    public string MainName => IsPool ? User.Main : QueueEntry.PlainRunName;

    public Catalogue Catalogue { get; init; } = new();

    public List<Machine> Machines { get; } = [];

    /// <summary>Every actor system that any process has had.</summary>
    public List<Life> Lives { get; } = [];

    public double Now { get; private set; }

    public long Events { get; private set; }

    public double Tick => Timing.Tick.TotalSeconds;

    public double Timeout => Timing.FailureTimeout.TotalSeconds;

    public Machine this[string name] => _byName[name];

    public Machine Add(int workers, double speed)
    {
        var machine = new Machine(this, $"node{Machines.Count:000}:7700", Machines.Count, workers, speed);
        Machines.Add(_byName[machine.Name] = machine);
        return machine;
    }

    public double Between(double least, double most) => least + Random.NextDouble() * (most - least);

    public bool Chance(double probability) => Random.NextDouble() < probability;

    public T Pick<T>(IReadOnlyList<T> items) => items[Random.Next(items.Count)];

    public void After(double seconds, Action action) => At(Now + seconds, action);

    public void At(double time, Action action) => _events.Enqueue(action, (time, ++_scheduled));

    public void Log(string who, string what) => Trace?.WriteLine($"{Now,9:0.000} {who} {what}");

    public void RunFor(double seconds)
    {
        var (end, since, count) = (Now + seconds, Now, 0);
        while (_events.TryPeek(out _, out var next) && next.Time <= end)
        {
            Now = next.Time;
            (since, count) = Now - since > Tick / 10 ? (Now, 0) : (since, count + 1);
            Witness.Require(count < MostEventsAtOnce, "the nodes keep each other busy without end");
            _events.Dequeue()();
            Events++;
            Witness.CheckWrites();
        }
        Now = end;
    }

    /// <summary>Returns the seconds that it took.</summary>
    public double RunUntil(Func<bool> condition, double patience, Func<string> complaint)
    {
        var began = Now;
        while (!condition())
        {
            if (Now - began > patience)
                Witness.Fail($"after {patience:0} s, {complaint()}");
            RunFor(Tick);
        }
        return Now - began;
    }
}
