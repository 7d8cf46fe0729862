namespace HardcoreSpins.Sweeps.Tests.Reading;

public class OverrideTests
{
    [Fact]
    public void Overrides_replace_the_files_settings_in_order()
    {
        var sweep = SweepFile.Parse(
            Sample.OnePoint + "bins = 5, target-error.chi = 1%",
            "bins=6", "BINS = 7", "L=8,16", "sizes+=4x32", "fit.min-size=32", "name=run#3", "measure=[bonds]",
            "target-error=null");

        Sample.AssertSame(
            SweepFile.Parse("""
                name = "run#3", sizes = [8, 16, 4x32], models = [{ delta = 0.5pi }]
                bins = 7, fit { min-size = 32 }, measure = bonds
                """),
            sweep);
        Assert.Empty(sweep.Warnings);
        Sample.AssertSame(sweep, SweepFile.Parse(sweep.Source));
    }

    [Fact]
    public void An_override_reaches_the_substitutions_that_use_it() => Assert.Equal(
        Model.XY(0.25),
        SweepFile.Parse("angle = 0.5pi, sizes = 8, models = [{ delta = ${angle} }]", "angle=45deg").Points[0].Point.Model);

    [Fact]
    public void A_model_keeps_its_own_setting_and_the_user_is_told()
    {
        var sweep = SweepFile.Parse(Sample.Text, "bins=50");

        Assert.Equal([50, 200], sweep.Points.Select(point => point.Bins).Distinct());
        Assert.Equal(["--set bins=50: the model on line 9 sets bins itself, and keeps its own"], sweep.Warnings);
    }

    [Theory]
    [InlineData("bnis=5", "did you mean 'bins'?")]
    [InlineData("bins", "write KEY = VALUE")]
    [InlineData("bins=", "has no value")]
    [InlineData("", "expected a key")]
    [InlineData("bins=1,000", "thousands separator")]
    [InlineData("sizes=[8", "never closed")]
    [InlineData("delta=0.5pi", "belongs inside a model")]
    public void A_bad_override_is_named_in_the_message(string setting, string cause)
    {
        var message = Sample.Refusal(Sample.OnePoint, setting);

        Assert.StartsWith($"--set {setting}: ", message);
        Assert.Contains(cause, message);
    }
}
