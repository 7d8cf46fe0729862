namespace HardcoreSpins.Actors;

/// <summary>
/// The nodes that this one has ever heard of, what they said last, and when to call them again. A <i>call</i> is a short
/// connection outside Akka, on which both sides send a greeting. An <i>outsider</i> is a node that is no member of this island.
/// <code>
///   waiting ──an outsider's time has come, or CallSoon──► due ──TakeDueCalls──► being called
///      ▲                                                                             │
///      └────────────────────────────────NoteCallEnded────────────────────────────────┘
/// </code>
/// No address has two calls open. Members and retired addresses are called only after <see cref="CallSoon"/>.
/// </summary>
internal sealed class PeerBook
{
    private const int MaxRemembered = 512;

    // A handshake costs milliseconds, so a node starts only a few calls in a tick.
    private const int CallsPerTick = 8;

    // The members of a large island call less often, so that an outsider gets as many calls as from this many nodes.
    private const int CallersPerOutsider = 4;

    private const long Never = -1;

    private readonly string _self;
    private readonly Timing _timing;
    private readonly Func<string, bool> _isRetired;

    // Sorted by address, so that nodes which start together all call the one that will found the island first.
    // This node's own address is never among them.
    private readonly SortedDictionary<string, Contact> _contacts = new(StringComparer.Ordinal);

    // The addresses in this node's island. Empty between two lives.
    private HashSet<string> _members = [];
    private long _tick;
    private int _callsInThisTick;
    private bool _hasUnsavedAddresses;

    /// <param name="remembered">The addresses that the node had saved before it started.</param>
    /// <param name="seeds">The addresses that the user named.</param>
    /// <param name="isRetired">Whether the user has told the cluster to forget an address.</param>
    public PeerBook(
        string self, Timing timing, IEnumerable<string> remembered, IEnumerable<string> seeds, Func<string, bool> isRetired)
    {
        _self = self;
        _timing = timing;
        _isRetired = isRetired;
        foreach (var address in remembered)
            FindOrAdd(address);
        _hasUnsavedAddresses = false;
        foreach (var seed in seeds)
            FindOrAdd(seed)?.IsSeed = true;
    }

    public bool HasTriedAll => _contacts.Values.All(contact => contact.WasTried || _isRetired(contact.Address));

    /// <summary>Whether every node that the user named has been tried once, or is a member.</summary>
    public bool HasTriedSeeds => Seeds.All(seed => seed.WasTried || _isRetired(seed.Address) || IsMember(seed));

    /// <summary>Why a node that the user named refuses this one, once all of them have been tried.</summary>
    public string? SeedRefusal
    {
        get
        {
            var refusal = Seeds.FirstOrDefault(seed => seed.Refusal is not null)?.Refusal;
            return refusal is not null && HasTriedSeeds ? refusal : null;
        }
    }

    /// <summary>The greetings of the outsiders that were heard lately.</summary>
    public IEnumerable<Greeting> Outsiders => _contacts.Values
        .Where(contact => contact.Greeting is not null && _tick - contact.HeardAt <= _timing.IdleTicks + Timing.SilenceTicks)
        .Select(contact => contact.Greeting!);

    private IEnumerable<Contact> Seeds => _contacts.Values.Where(contact => contact.IsSeed);

    public bool HasRefused(string address) => _contacts.GetValueOrDefault(address)?.Refusal is not null;

    public void Tick()
    {
        _tick++;
        _callsInThisTick = 0;
    }

    /// <summary>All addresses, the one heard longest ago first. Null if none has been added since the last time.</summary>
    public string[]? TakeAddressesToSave()
    {
        if (!_hasUnsavedAddresses)
            return null;
        _hasUnsavedAddresses = false;
        return [.. _contacts.Values.OrderBy(contact => contact.HeardAt).Select(contact => contact.Address)];
    }

    /// <summary>The addresses to call now. <see cref="NoteCallEnded"/> must follow for each.</summary>
    /// <param name="only">If given, no other outsider is called, except after <see cref="CallSoon"/>.</param>
    public List<string> TakeDueCalls(string? only)
    {
        var due = _contacts.Values
            .Where(contact => IsDue(contact, only))
            .OrderByDescending(contact => contact.IsWantedSoon)
            .ThenByDescending(contact => contact.IsSeed && !contact.WasTried)
            .ThenBy(contact => contact.DueAt)
            .Take(CallsPerTick - _callsInThisTick)
            .ToList();
        foreach (var contact in due)
        {
            contact.IsBeingCalled = true;
            contact.IsWantedSoon = false;
            contact.CalledAt = _tick;
        }
        _callsInThisTick += due.Count;
        return due.ConvertAll(contact => contact.Address);
    }

    /// <param name="isUrgent">Whether to retry at once after a failure. A node without a sweep has nothing else to do.</param>
    public void NoteCallEnded(Answered answered, string? refusal, bool isUrgent)
    {
        if (!_contacts.TryGetValue(answered.Address, out var contact))
            return;
        contact.IsBeingCalled = false;
        contact.WasTried = true;
        contact.Refusal = refusal;
        // A new greeting is filed by NoteGreeting, under the address that the node advertises.
        contact.Greeting = null;
        if (answered.Greeting is { } greeting)
            contact.AdvertisedAddress = greeting.Address;

        var retriesSoon = answered.Greeting is not null || (isUrgent && refusal is null);
        Schedule(contact, retriesSoon ? 1 : _timing.IdleTicks);
    }

    /// <summary>Notes what a node said, whichever side called. An outsider's greeting also names its whole island.</summary>
    public void NoteGreeting(Greeting greeting, bool isMember)
    {
        if (FindOrAdd(greeting.Address) is not { } contact)
            return;
        contact.Greeting = isMember ? null : greeting;
        contact.HeardAt = _tick;
        contact.WasTried = true;
        Schedule(contact, 1);
        if (isMember || greeting.Island is null)
            return;
        foreach (var address in greeting.Island.Addresses)
            FindOrAdd(address);
    }

    public void NoteMembers(IReadOnlyList<string> members)
    {
        // What the new members said as outsiders is out of date.
        foreach (var joined in members.Except(_members).Select(FindOrAdd).OfType<Contact>())
        {
            joined.Greeting = null;
            joined.HeardAt = _tick;
        }
        // Those that have gone are called at once, since they may be in another island.
        var gone = _members.Except(members).Select(FindOrAdd).OfType<Contact>().ToList();
        _members = [.. members];
        foreach (var contact in gone)
            Schedule(contact, 0);
    }

    /// <summary>Has the nodes called that are waiting for an island, now that this one has founded one.</summary>
    public void CallSeekersNow()
    {
        foreach (var contact in _contacts.Values.Where(contact => contact.Greeting is { Island: null }))
        {
            contact.DueAt = _tick;
            contact.CalledAt = Never;
        }
    }

    /// <summary>Has a node called once ahead of the others, even a member.</summary>
    public void CallSoon(string address) => FindOrAdd(address)?.IsWantedSoon = true;

    private bool IsDue(Contact contact, string? only)
    {
        if (contact.IsBeingCalled || contact.CalledAt == _tick)
            return false;
        if (contact.IsWantedSoon)
            return true;
        var isOfInterest = only is null || only == contact.Address;
        return _tick >= contact.DueAt && isOfInterest && !IsMember(contact) && !_isRetired(contact.Address);
    }

    private bool IsMember(Contact contact) => _members.Contains(contact.AdvertisedAddress ?? contact.Address);

    private void Schedule(Contact contact, int inTicks) =>
        contact.DueAt = _tick + inTicks * Math.Max(1, _members.Count / CallersPerOutsider);

    /// <summary>Null for this node's own address.</summary>
    private Contact? FindOrAdd(string address)
    {
        if (address == _self)
            return null;
        if (_contacts.TryGetValue(address, out var known))
            return known;
        if (_contacts.Count >= MaxRemembered)
            ForgetOldestOutsider();
        var contact = new Contact(address) { HeardAt = _tick };
        _contacts[address] = contact;
        _hasUnsavedAddresses = true;
        return contact;
    }

    // Batch systems give new hosts to every job, so without this the book would grow for ever.
    private void ForgetOldestOutsider()
    {
        var oldest = _contacts.Values.Where(contact => !contact.IsSeed && !IsMember(contact)).MinBy(contact => contact.HeardAt);
        if (oldest is not null)
            _contacts.Remove(oldest.Address);
    }

    private sealed class Contact(string address)
    {
        /// <summary>As it is dialled.</summary>
        public string Address => address;

        /// <summary>The node's own name for itself, by which it is a member. The user may have named it otherwise.</summary>
        public string? AdvertisedAddress { get; set; }

        /// <summary>Its last greeting as an outsider. Null once it has become a member, or a call to it has failed.</summary>
        public Greeting? Greeting { get; set; }

        /// <summary>Why the two nodes cannot work together, if the last call ended that way.</summary>
        public string? Refusal { get; set; }

        /// <summary>The last tick at which it was added, greeted this node or became a member.</summary>
        public long HeardAt { get; set; }

        /// <summary>The tick from which it is to be called, if it is an outsider then.</summary>
        public long DueAt { get; set; }

        /// <summary>The tick in which the last call began. It is not called again in the same one.</summary>
        public long CalledAt { get; set; } = Never;

        /// <summary>The user named it. It is never forgotten, and its refusal can end this node.</summary>
        public bool IsSeed { get; set; }

        /// <summary>Set by <see cref="CallSoon"/>, and cleared when the next call begins.</summary>
        public bool IsWantedSoon { get; set; }

        public bool IsBeingCalled { get; set; }

        /// <summary>Since this process started, a call to it has ended in any way, or it has greeted this node.</summary>
        public bool WasTried { get; set; }
    }
}
