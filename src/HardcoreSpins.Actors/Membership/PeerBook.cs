namespace HardcoreSpins.Actors;

/// <summary>The nodes that this one has ever heard of, what they said last, and when to call them again.</summary>
internal sealed class PeerBook
{
    private const int MaxRemembered = 512;

    // A handshake costs milliseconds, so a node starts few calls a tick, and this many nodes of an island call one outsider.
    private const int CallsPerTick = 8;
    private const int CallersPerOutsider = 4;

    private readonly string _self;
    private readonly Timing _timing;

    // By name, so that nodes which start together all call the one that will found the island first.
    private readonly SortedDictionary<string, Contact> _contacts = new(StringComparer.Ordinal);
    private HashSet<string> _members = [];
    private long _tick;
    private int _calls;

    public PeerBook(string self, Timing timing, IEnumerable<string> remembered, IEnumerable<string> seeds)
    {
        (_self, _timing) = (self, timing);
        foreach (var address in remembered)
            Learn(address);
        HasGrown = false;
        foreach (var seed in seeds)
            Learn(seed)?.IsSeed = true;
    }

    /// <summary>Whether <see cref="Addresses"/> should be saved.</summary>
    public bool HasGrown { get; set; }

    public string[] Addresses => [.. _contacts.Values.OrderBy(contact => contact.KnownAt).Select(contact => contact.Address)];

    public Func<string, bool> IsRetired { get; set; } = _ => false;

    public bool HasTriedAll => _contacts.Values.All(contact => contact.WasTried || IsRetired(contact.Address));

    /// <summary>Whether every node that the user named has been tried once, or is a member.</summary>
    public bool HasTriedSeeds => !_contacts.Values.Any(
        contact => contact is { IsSeed: true, WasTried: false } && !IsRetired(contact.Address) && !IsMember(contact));

    /// <summary>Why a node that the user named refuses this one, if all of them have been tried.</summary>
    public string? SeedRefusal =>
        _contacts.Values.FirstOrDefault(seed => seed is { IsSeed: true, Refusal: not null }) is { } refuser && HasTriedSeeds
            ? refuser.Refusal
            : null;

    /// <summary>The recent greetings of the nodes that are not in this island.</summary>
    public IEnumerable<Greeting> Outsiders => _contacts.Values
        .Where(contact => contact.Greeting is not null && _tick - contact.KnownAt <= _timing.IdleTicks + Timing.SilenceTicks)
        .Select(contact => contact.Greeting!);

    public bool Refuses(string address) => _contacts.GetValueOrDefault(address)?.Refusal is not null;

    public void Tick() => (_tick, _calls) = (_tick + 1, 0);

    /// <summary>The nodes to call now. Each must be answered for with <see cref="Called"/>.</summary>
    /// <param name="only">A node that is about to join an island need not look for others.</param>
    public List<string> TakeDue(string? only)
    {
        var due = _contacts.Values
            .Where(contact => !contact.IsCalling && contact.CalledAt < _tick && (contact.IsSuspect || (_tick >= contact.DueAt
                && !IsMember(contact) && (only ?? contact.Address) == contact.Address && !IsRetired(contact.Address))))
            .OrderBy(contact => (!contact.IsSuspect, !contact.IsSeed || contact.WasTried, contact.DueAt))
            .Take(CallsPerTick - _calls)
            .ToList();
        due.ForEach(contact => (contact.IsCalling, contact.IsSuspect, contact.CalledAt) = (true, false, _tick));
        _calls += due.Count;
        return due.ConvertAll(contact => contact.Address);
    }

    /// <param name="isUrgent">A node without a sweep has nothing else to do.</param>
    public void Called(Answered answered, string? refusal, bool isUrgent)
    {
        if (!_contacts.TryGetValue(answered.Address, out var contact))
            return;
        (contact.IsCalling, contact.WasTried, contact.Refusal, contact.Greeting) = (false, true, refusal, null);
        contact.Advertises = answered.Greeting?.Address ?? contact.Advertises;
        Postpone(contact, answered.Greeting is not null || (isUrgent && refusal is null) ? 1 : _timing.IdleTicks);
    }

    public void Heard(Greeting greeting, bool isMember)
    {
        if (Learn(greeting.Address) is not { } contact)
            return;
        (contact.Greeting, contact.KnownAt, contact.WasTried) = (isMember ? null : greeting, _tick, true);
        Postpone(contact, 1);
        foreach (var member in isMember ? [] : greeting.Island?.Addresses ?? [])
            Learn(member);
    }

    /// <summary>What new members said as outsiders is out of date. Those that have gone may answer from another island.</summary>
    public void Met(IReadOnlyList<string> members)
    {
        foreach (var joined in members.Except(_members).Select(Learn).OfType<Contact>())
            (joined.Greeting, joined.KnownAt) = (null, _tick);
        var gone = _members.Except(members).Select(Learn).OfType<Contact>().ToList();
        _members = [.. members];
        gone.ForEach(contact => Postpone(contact, 0));
    }

    /// <summary>Calls the nodes that are waiting for an island, now that this one has one.</summary>
    public void Invite()
    {
        foreach (var contact in _contacts.Values.Where(contact => contact.Greeting is { Island: null }))
            (contact.DueAt, contact.CalledAt) = (_tick, -1);
    }

    /// <summary>Has a node called at once, even a member.</summary>
    public void Suspect(string address) => Learn(address)?.IsSuspect = true;

    private bool IsMember(Contact contact) => _members.Contains(contact.Advertises ?? contact.Address);

    private void Postpone(Contact contact, int ticks) =>
        contact.DueAt = _tick + ticks * Math.Max(1, _members.Count / CallersPerOutsider);

    private Contact? Learn(string address)
    {
        if (address == _self || _contacts.ContainsKey(address))
            return _contacts.GetValueOrDefault(address);
        // Batch systems give new hosts to every job, so the oldest contacts make room.
        if (_contacts.Count >= MaxRemembered
            && _contacts.Values.Where(old => !old.IsSeed && !IsMember(old)).MinBy(old => old.KnownAt) is { } oldest)
            _contacts.Remove(oldest.Address);
        HasGrown = true;
        return _contacts[address] = new Contact(address) { KnownAt = _tick };
    }

    private sealed record Contact(string Address)
    {
        /// <summary>The node's own name for itself, where it was dialled by another.</summary>
        public string? Advertises { get; set; }

        public Greeting? Greeting { get; set; }

        public string? Refusal { get; set; }

        public long KnownAt { get; set; }

        public long DueAt { get; set; }

        public long CalledAt { get; set; } = -1;

        public bool IsSeed { get; set; }

        public bool IsSuspect { get; set; }

        public bool IsCalling { get; set; }

        public bool WasTried { get; set; }
    }
}
