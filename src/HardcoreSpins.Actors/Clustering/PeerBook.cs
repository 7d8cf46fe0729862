namespace HardcoreSpins.Actors;

/// <summary>
/// The nodes that this one has ever heard of, and what those outside its island said last. Any thread may call it.
/// </summary>
internal sealed class PeerBook
{
    private const string NoteName = "known peers";
    private const int MaxRemembered = 256;

    private readonly Lock _gate = new();
    private readonly OrderedDictionary<string, Contact> _contacts = [];
    private readonly RunStore _store;
    private readonly Identity _identity;
    private readonly Timing _timing;

    public PeerBook(RunStore store, Identity identity, Timing timing, IEnumerable<NodeAddress> seeds)
    {
        (_store, _identity, _timing) = (store, identity, timing);
        foreach (var name in store.Notes.Read<string[]>(NoteName) ?? [])
            Add(name);
        foreach (var seed in seeds)
            Add(seed.ToString())?.IsSeed = true;
    }

    /// <summary>Whether every contact has been tried once.</summary>
    public bool HasTriedAll => Read(all => all.All(contact => contact.WasTried));

    /// <summary>Whether every node that the user named has been tried once.</summary>
    public bool HasTriedSeeds => Read(all => !all.Any(contact => contact is { IsSeed: true, WasTried: false }));

    /// <summary>Why a node that the user named refuses this one, if all of them have been tried.</summary>
    public string? SeedRefusal =>
        HasTriedSeeds ? Read(all => all.FirstOrDefault(seed => seed is { IsSeed: true, Refusal: not null })?.Refusal) : null;

    /// <summary>Whether a node with the very same sweep has ever answered.</summary>
    public bool WasAdmitted { get; private set; }

    /// <summary>The last greetings of the nodes that answer but are not in this island.</summary>
    public IReadOnlyList<Greeting> Outsiders =>
        Read(all => all.Select(contact => contact.Greeting).OfType<Greeting>().Where(greeting => !IsMember(greeting)).ToList());

    /// <summary>The contacts to probe now. Each must be answered for with <see cref="Probed"/>.</summary>
    public List<NodeAddress> TakeDue() => Read(all =>
    {
        var members = _identity.Island?.Addresses.Append(_identity.Address.ToString()).ToHashSet() ?? [_identity.Address.ToString()];
        var due = all.Where(contact => !contact.IsProbing && Environment.TickCount64 >= contact.DueAt)
            .Where(contact => contact.IsSuspect || !members.Contains(contact.Advertises ?? contact.Address.ToString()))
            .ToList();
        due.ForEach(contact => (contact.IsProbing, contact.IsSuspect) = (true, false));
        return due.ConvertAll(contact => contact.Address);
    });

    public void Probed(NodeAddress address, Greeting? answer, string? refusal)
    {
        lock (_gate)
        {
            if (!_contacts.TryGetValue(address.ToString(), out var contact))
                return;
            (contact.IsProbing, contact.WasTried, contact.Refusal, contact.Advertises) =
                (false, true, refusal, answer?.Address ?? contact.Advertises);
            // A peer that answers is about to join, or to be joined; and a node without a sweep has nothing else to do.
            var isUrgent = answer is not null || (_identity.Record is null && refusal is null);
            contact.DueAt = Environment.TickCount64 + (long)(isUrgent ? _timing.Tick : _timing.Probe).TotalMilliseconds;
            contact.Greeting = null;
            if (answer is not null)
                Heard(answer);
        }
    }

    public void Heard(Greeting greeting)
    {
        lock (_gate)
        {
            if (greeting.Incarnation == _identity.Incarnation || Learn(greeting.Address) is not { } contact)
                return;
            contact.Greeting = greeting;
            contact.IsSuspect |= _identity.IsNews(greeting.Edition);
            contact.DueAt = Math.Min(
                contact.DueAt, Environment.TickCount64 + (contact.IsSuspect ? 0 : (long)_timing.Tick.TotalMilliseconds));
            WasAdmitted |= greeting.Edition is not null && greeting.Edition == _identity.Edition;
            foreach (var member in greeting.Island?.Addresses ?? [])
                Learn(member);
        }
    }

    /// <summary>Remembers the members. What they said as outsiders is out of date.</summary>
    public void Met(IslandView island)
    {
        lock (_gate)
        {
            foreach (var member in island.Addresses)
                Learn(member)?.Greeting = null;
        }
    }

    /// <summary>Has a node probed although it is a member.</summary>
    public void Suspect(string address)
    {
        lock (_gate)
            _contacts.GetValueOrDefault(address)?.IsSuspect = true;
    }

    private bool IsMember(Greeting greeting) =>
        greeting.Island is { } theirs && _identity.Island?.Members.Contains(theirs.Self) == true;

    private T Read<T>(Func<IEnumerable<Contact>, T> read)
    {
        lock (_gate)
            return read(_contacts.Values);
    }

    private Contact? Learn(string name)
    {
        if (_contacts.TryGetValue(name, out var known) && known.IsRemembered)
            return known;
        if (Add(name) is not { } contact)
            return null;
        contact.IsRemembered = true;
        // Batch systems give new hosts to every job, so the oldest contacts make room.
        if (_contacts.Count > MaxRemembered
            && _contacts.Values.FirstOrDefault(old => old is { IsSeed: false, Greeting: null }) is { } oldest)
            _contacts.Remove(oldest.Address.ToString());
        _store.Notes.Write(NoteName, _contacts.Keys.ToArray());
        return contact;
    }

    private Contact? Add(string name)
    {
        if (NodeAddress.TryParse(name) is not { } address || address == _identity.Address)
            return null;
        _contacts.TryAdd(address.ToString(), new Contact(address));
        return _contacts[address.ToString()];
    }

    private sealed record Contact(NodeAddress Address)
    {
        /// <summary>The node's own name for itself, where it was dialled by another.</summary>
        public string? Advertises { get; set; }

        public Greeting? Greeting { get; set; }

        public string? Refusal { get; set; }

        public long DueAt { get; set; }

        public bool IsSeed { get; set; }

        public bool IsRemembered { get; set; }

        public bool IsSuspect { get; set; }

        public bool IsProbing { get; set; }

        public bool WasTried { get; set; }
    }
}
