namespace HardcoreSpins;

/// <summary>Passes each cluster's size on to several measurements, since a move tells only one recorder.</summary>
internal sealed class ClusterSizeRecorders(IClusterSizeRecorder[] recorders) : IClusterSizeRecorder
{
    /// <summary>A recorder for all of these measurements that want the sizes; null if none does.</summary>
    public static IClusterSizeRecorder? For(IEnumerable<IMeasurement> measurements)
    {
        IClusterSizeRecorder[] recorders = [.. measurements.OfType<IClusterSizeRecorder>()];
        return recorders.Length > 1 ? new ClusterSizeRecorders(recorders) : recorders.FirstOrDefault();
    }

    public void Record(int size)
    {
        foreach (var recorder in recorders)
            recorder.Record(size);
    }
}
