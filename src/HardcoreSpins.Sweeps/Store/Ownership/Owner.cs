using System.Globalization;

namespace HardcoreSpins.Sweeps;

/// <summary>The process that holds a directory, as it describes itself in the <see cref="OwnerFile"/>.</summary>
/// <param name="Token">Differs for each time that a directory is taken, even by one process.</param>
/// <param name="LockInode">Of <c>run.lock</c>, or 0 if unknown. In a copy of the directory that file has another.</param>
/// <param name="HasWorkingLock">Whether its lock on <c>run.lock</c> was seen to keep others on its machine out.</param>
internal sealed record Owner(string Token, ProcessIdentity Process, ulong LockInode, bool HasWorkingLock)
{
    /// <summary>Null if the text is no whole record. Unknown lines are skipped, so that a later release can add some.</summary>
    public static Owner? Parse(string text)
    {
        var fields = new Dictionary<string, string>();
        foreach (var line in text.Split('\n'))
        {
            if (line.Split('=', 2) is [var name, var value])
                fields[name] = value;
        }
        try
        {
            var process = new ProcessIdentity(
                fields["host"], fields["boot"], fields["pid-namespace"],
                int.Parse(fields["pid"], CultureInfo.InvariantCulture), fields["started"]);
            var token = Guid.ParseExact(fields["token"], "N").ToString("N");
            var lockInode = ulong.Parse(fields["lock-inode"], CultureInfo.InvariantCulture);
            return new Owner(token, process, lockInode, bool.Parse(fields["lock-works"]));
        }
        catch (Exception malformed) when (malformed is KeyNotFoundException or FormatException or OverflowException)
        {
            return null;
        }
    }

    /// <summary>The token has a fixed length and comes last, so a record that was cut short cannot be parsed.</summary>
    public string ToText() => string.Create(
        CultureInfo.InvariantCulture,
        $"host={Process.Host}\npid={Process.Id}\nstarted={Process.Started}\nboot={Process.BootId}\n"
        + $"pid-namespace={Process.PidNamespace}\nlock-inode={LockInode}\nlock-works={HasWorkingLock}\ntoken={Token}\n");
}
