namespace HardcoreSpins.Actors;

/// <summary>Users' orders that have been accepted, and are answered when they have taken effect.</summary>
internal sealed class PendingOrders(Action<ICommand> emit)
{
    private readonly List<Pending> _pending = [];

    /// <param name="failure">Asked at the end: why the order has come to nothing after all, or null.</param>
    public void Add(long id, Func<bool> isDone, Func<string?>? failure = null) => _pending.Add(new Pending(id, isDone, failure));

    /// <param name="isExiting">The node ends, so no order can get any further.</param>
    public void AnswerThoseDone(bool isExiting)
    {
        if (_pending.Count == 0)
            return;
        foreach (var order in _pending.FindAll(order => isExiting || order.IsDone()))
        {
            _pending.Remove(order);
            emit(new Answer(order.Id, order.Failure?.Invoke()));
        }
    }

    private sealed record Pending(long Id, Func<bool> IsDone, Func<string?>? Failure);
}
