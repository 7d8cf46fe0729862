namespace HardcoreSpins.Actors;

/// <summary>Offers a node's free workers to each sweep in turn, as long as those before it have no use for them.</summary>
internal sealed class WorkerSharing(NodeSettings node, LocalSweeps sweeps, WorkerAllowance allowance, Speedometer speedometer)
{
    /// <summary>
    /// A free worker looks past so many sweeps that nobody is running. Without a limit, a node that is too small for all the
    /// lattices of a long queue would open every sweep.
    /// </summary>
    public const int MostPassedOver = 16;

    /// <summary>The jobs of all sweeps.</summary>
    public int Busy => sweeps.Open.Sum(sweep => sweep.LocalJobs.Busy);

    private int Free => Math.Max(0, allowance.Allowed - Busy);

    /// <param name="spareBytes">The memory that the machine has left.</param>
    /// <param name="isRunAnywhere">Whether any node has a job of the sweep with this hash.</param>
    public void Share(long spareBytes, NodeSituation situation, Func<ulong, bool> isRunAnywhere)
    {
        // An offer may start or end jobs, and that changes what the other sweeps can be offered.
        int busyBefore;
        do
        {
            busyBefore = Busy;
            OfferToEach(spareBytes, situation, isRunAnywhere);
        }
        while (Busy != busyBefore);
    }

    private void OfferToEach(long spareBytes, NodeSituation situation, Func<ulong, bool> isRunAnywhere)
    {
        var busyBytes = sweeps.Open.Sum(sweep => sweep.LocalJobs.BusyBytes);
        var freeBytes = Math.Min(spareBytes, node.MemoryBytes - busyBytes);
        long? memoryBytes = allowance.Workers > 0 ? node.MemoryBytes : null;

        // What the sweeps so far have left: the jobs that may go on, and whether the free workers are still to be had.
        var jobsAllowed = allowance.Allowed;
        var areWorkersOffered = true;
        var passedOver = 0;
        foreach (var lifecycle in sweeps.Line)
        {
            var isReached = areWorkersOffered && Free > 0 && lifecycle.NeedsWork && passedOver < MostPassedOver;
            if (isReached || lifecycle.Sweep?.LocalJobs.Busy > 0)
                lifecycle.TakeTurn();
            lifecycle.Advance(situation);
            if (!lifecycle.IsOpen)
            {
                // The workers wait while it opens, or a later sweep would keep them for minutes.
                areWorkersOffered &= !lifecycle.NeedsWork || lifecycle.IsStuck;
                continue;
            }

            var sweep = lifecycle.Sweep!;
            var mayUseWorkers = lifecycle.NeedsWork && !sweep.MustClose && sweep.Backlog.Unfinished > 0;
            var offered = isReached && mayUseWorkers ? Free : 0;
            sweep.LocalJobs.Interrupt(keeping: jobsAllowed);
            sweep.Advance(new Capacity(allowance.Allowed, offered, memoryBytes, freeBytes, speedometer.Speed));

            jobsAllowed = Math.Max(0, jobsAllowed - sweep.LocalJobs.Busy);
            areWorkersOffered &= !mayUseWorkers || sweep.LocalJobs.HasNoWorkToGive;
            if (isReached && sweep.LocalJobs.Busy == 0 && !isRunAnywhere(sweep.Hash))
                passedOver++;
        }
    }
}
