namespace HardcoreSpins.Cli.Tests;

internal static class MixedSweep
{
    /// <summary>
    /// Both updates, every lattice and kind of spin, both senses, odd and long sides, and targets met early, late and never.
    /// </summary>
    public const string Text = """
        seed = 11
        thermalization = 100
        bins = 1000
        bin-size = 2
        fit { min-size = 4 }

        each { sizes = [6, 8, 70x4] }
        models = [
          { delta = 0.56pi, sizes = [5, 8, 12], update = reflect }
          { delta = 0.3pi, sizes = [5, 8, 12], replicas = 2 }
          { delta = 0.8pi, sizes = [16] }
          ${each} { N = 3, p-prime = 2, measure = [correlation, clusters, bonds, heights] }
          ${each} { N = 16, p-prime = 9, update = reflect, start = disordered, measure = [vortices] }
          { N = 1000, p-prime = 401, sense = exclusion, sizes = [8], start = aligned }
          { delta = 0.5pi, sizes = [8], replicas = 3, target-error { chi = 0.6% } }
          { delta = 0.52pi, sizes = [8], update = reflect, target-error { chi = 0.35% } }
          { lattice = triangular, delta = 0.7pi, sizes = [9], measure = [vortices, bonds] }
          { lattice = honeycomb, N = 3, p-prime = 2, sizes = [5], update = reflect }
          { lattice = kagome, components = 3, delta = 0.6pi, sense = exclusion, sizes = [3], start = disordered }
          { lattice = cubic, components = [2, 4], delta = 0.79pi, sizes = [4], measure = [correlation] }
          { delta = 0.54pi, sizes = [8], target-error { binder = 1e-9 } }
        ]
        """;
}
