using System.CommandLine;

return new RootCommand("Monte Carlo sweeps of hard-core XY and clock spins.").Parse(args).Invoke();
