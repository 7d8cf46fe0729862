using System.CommandLine;
using HardcoreSpins.Actors;
using HardcoreSpins.Sweeps;

namespace HardcoreSpins.Cli;

/// <summary>The options that make <c>run</c> or <c>join</c> a node of a cluster.</summary>
internal sealed class ClusterArguments
{
    private static readonly TimeSpan ShortestTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromHours(1);

    private readonly Option<string> _listen = new("--listen")
    {
        Description = "Works with other machines, which reach this one here. Needs --key.",
        HelpName = "HOST:PORT",
    };

    private readonly Option<string> _key = new("--key")
    {
        Description = "The cluster's key, from 'hcspins key'.",
        HelpName = "FILE",
    };

    private readonly Option<string> _advertise = new("--advertise")
    {
        Description = "The address that other machines dial, if it is not that of --listen.",
        HelpName = "HOST:PORT",
    };

    private readonly Option<string> _failureTimeout = new("--failure-timeout")
    {
        Description = "How long a node may be silent before it counts as lost. "
            + $"[default: {ClusterOptions.DefaultFailureTimeout.TotalSeconds}s]",
        HelpName = "TIME",
    };

    public void AddTo(Command command)
    {
        command.Add(_listen);
        command.Add(_key);
        command.Add(_advertise);
        command.Add(_failureTimeout);
    }

    /// <summary>Null if none of the options was given.</summary>
    public ClusterOptions? Read(ParseResult parsed)
    {
        if (parsed.GetValue(_listen) is not { } address)
        {
            foreach (var option in new[] { _key, _advertise, _failureTimeout })
            {
                if (parsed.GetValue(option) is not null)
                {
                    throw new BadInputException(
                        $"{option.Name} needs --listen HOST:PORT, the address at which other machines reach this one");
                }
            }
            return null;
        }
        var keyFile = parsed.GetValue(_key)
            ?? throw new BadInputException(
                "--listen needs --key FILE: hcspins never listens without one. Make it with 'hcspins key FILE'");
        var timeout = parsed.Scalar(_failureTimeout) is { } given ? TimeLimit.Read(given) : ClusterOptions.DefaultFailureTimeout;
        if (timeout < ShortestTimeout || timeout > LongestTimeout)
            throw new BadInputException("--failure-timeout is out of range: it must lie between 2s and 1h");
        return new ClusterOptions(NodeAddress.Parse(address), ClusterKey.Load(keyFile))
        {
            Advertise = parsed.GetValue(_advertise) is { } advertised ? NodeAddress.Parse(advertised) : null,
            FailureTimeout = timeout,
        };
    }
}
