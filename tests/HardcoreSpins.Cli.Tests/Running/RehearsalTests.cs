namespace HardcoreSpins.Cli.Tests;

public class RehearsalTests
{
    // In the program a failure would go unheard, and only make the start slower.
    [Fact]
    public void The_rehearsal_gets_through_every_stage()
    {
        using var output = new StringWriter();

        Rehearsal.Perform(output);

        Assert.Matches(@"(?s)^spins,sense,.*</html>.*XY Δ=0\.5π +8 +4 ", output.ToString());
    }
}
