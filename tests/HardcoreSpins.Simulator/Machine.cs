namespace HardcoreSpins.Simulator;

/// <summary>A workstation: what outlasts the processes on it.</summary>
internal sealed class Machine(World world, string name, int number, int workers, double speed)
{
    public string Name => name;

    public int Number => number;

    public int Workers => workers;

    public double Speed => speed;

    /// <summary>What its lattices may take together.</summary>
    public long MemoryBytes { get; set; } = 1L << 36;

    /// <summary>Other programs have taken nearly all its memory.</summary>
    public bool IsShortOfMemory { get; set; }

    /// <summary>False outside its <c>--hours</c>.</summary>
    public bool IsWorkingTime { get; set; } = true;

    public Disk Disk { get; set; } = new();

    public NodeProcess? Process { get; set; }

    /// <summary>How the last process ended, unless it was killed.</summary>
    public Exit? LastExit { get; set; }

    /// <summary>The sweep file of a machine that is started with <c>run</c>.</summary>
    public string? SweepFile { get; set; }

    public bool IsPowered { get; set; } = true;

    /// <summary>It spoils some of the lattices that it works on.</summary>
    public bool IsFaulty { get; set; }

    public double ClockError { get; set; }

    public long WallClock => (long)(1000 * (1e9 + world.Now + ClockError));

    public double Loss { get; set; }

    public double Lag { get; set; }

    public double UplinkFreeAt { get; set; }

    public double DownlinkFreeAt { get; set; }

    public long BytesSent { get; set; }

    public long BytesReceived { get; set; }

    public long CheckpointBytesReceived { get; set; }

    /// <summary>The seconds in which its workers made steps that nobody had made before.</summary>
    public double UsefulSeconds { get; set; }

    /// <summary>Always with the same command. Does nothing if it is running.</summary>
    public void Start()
    {
        if (Process is not null)
            return;
        world.Log(name, "starts");
        if (world.IsPool)
            Disk.Queue ??= SweepQueue.Empty;
        else if (SweepFile is not null)
            Disk.Queue ??= new SweepQueue([QueueEntry.OfPlainRun(Catalogue.Edit(SweepFile, stored: null, WallClock))], []);
        Disk.ToDelete.ToList().ForEach(Disk.Delete);
        foreach (var summary in Disk.Summaries.Values)
            world.Witness.CheckSummary(this, summary);
        (IsPowered, LastExit) = (true, null);
        Process = new NodeProcess(world, this);
    }

    public void Kill()
    {
        Process = null;
        foreach (var run in Disk.Runs.Values)
            run.Close();
    }
}
