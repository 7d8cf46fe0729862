namespace HardcoreSpins.Sweeps.Tests.Reading;

public class RefusalTests
{
    [Theory]
    [InlineData("thermalisation = 5", "unknown key 'thermalisation': did you mean 'thermalization'?")]
    [InlineData("therm = 5", "did you mean 'thermalization'?")]
    [InlineData("fit { minsze = 5 }", "did you mean 'min-size'?")]
    [InlineData("update = reflct", "did you mean reflect?")]
    [InlineData("measure = [bond]", "did you mean bonds?")]
    [InlineData("sense = exclusion", "belongs inside a model")]
    [InlineData("bins = 1,000", "as in 1000")]
    [InlineData("bins = 1.000", "ambiguous")]
    [InlineData("bins = 1 000", "no spaces")]
    [InlineData("bins = 10.5", "whole number")]
    [InlineData("bins = 0", "out of range")]
    [InlineData("bins = 1e300", "out of range")]
    [InlineData("bins = NaN", "whole number")]
    [InlineData("bins = [1, 2]", "single value")]
    [InlineData("sizes = \"[8, 16]\"", "write a list without quotes")]
    [InlineData("bins =\nreplicas = 2", "'bins' has no value")]
    [InlineData("bins 100\nreplicas = 2", "is not a setting")]
    [InlineData("bins = 100; replicas = 2", "put a comma between two settings")]
    [InlineData("seed = 18446744073709551615", "out of range")]
    [InlineData("sizes = 8,16", "[8, 16]")]
    [InlineData("sizes = [8 16]", "a list needs commas")]
    [InlineData("sizes = [2,048]", "as in 2048")]
    [InlineData("sizes = [8,,16]", "expected a value")]
    [InlineData("sizes = [[4, 32]]", "4x32")]
    [InlineData("sizes = []", "empty")]
    [InlineData("sizes = [8193]", "between 2 and 8192")]
    [InlineData("sizes = [1x8]", "between 2 and 8192")]
    [InlineData("target-error { chi = 0,1% }", "decimal comma: write 0.1%")]
    [InlineData("target-error { chii = 1% }", "did you mean 'chi'?")]
    [InlineData("target-error { chi = 0% }", "above zero")]
    [InlineData("target-error = 1%", "needs braces")]
    [InlineData("}\nbins = 5", "extra '}'")]
    [InlineData("fit { min-size = 8\nbins = 5", "this '{' is never closed")]
    [InlineData("name = \"open\nbins = 5", "never closed")]
    [InlineData("name = \"\"", "empty")]
    [InlineData("name = \"a\\u001b[2J\"", "control character")]
    [InlineData("name = ${HOME}", "environment variables are not read")]
    [InlineData("name = ${?HOME}", "not supported")]
    [InlineData("name = ${name}", "refers to itself")]
    [InlineData("a = ${b}, b = [${a}]", "refers to itself")]
    [InlineData("include \"other.conf\"", "include is not supported")]
    [InlineData("/* note */", "not supported")]
    [InlineData("name = \"\"\"x\"\"\"", "not supported")]
    public void A_bad_setting_is_refused_with_its_line_and_cause(string line, string cause) =>
        AssertRefused(Sample.OnePoint + line, 3, cause);

    [Theory]
    [InlineData("{ delta = 0.56 }", "0.56pi for 0.56π, or 0.56rad for 0.1783π")]
    [InlineData("{ delta = 90 }", "90deg")]
    [InlineData("{ delta = 0,56pi }", "decimal comma: write 0.56pi")]
    [InlineData("{ delta = [0,5pi, 0,56pi] }", "decimal comma: write 0.5pi")]
    [InlineData("{ delta = \"0,5pi\" }", "decimal comma")]
    [InlineData("{ delta = [0.5, 0.56]pi }", "its own unit")]
    [InlineData("{ delta = 1/2pi }", "not an angle")]
    [InlineData("{ delta = pi/0 }", "not an angle")]
    [InlineData("{ delta = 1.5pi }", "out of range")]
    [InlineData("{ delta = { from = 0.1pi, to = 0.2pi } }", "no 'step'")]
    [InlineData("{ delta = { from = 0.1pi, to = 0.2pi, step = 0pi } }", "never reaches")]
    [InlineData("{ delta = 0.5pi } { delta = 0.6pi }", "put a comma")]
    [InlineData("{ delta = 0.5pi, N = 8 }", "delta alone")]
    [InlineData("{ delta = 0.5pi, seed = 8 }", "whole sweep")]
    [InlineData("{ delta = 0.5pi } }", "this '}' is extra")]
    [InlineData("delta = 0.5pi }", "the '{' of a model")]
    [InlineData("{ N = 8 }", "no p-prime")]
    [InlineData("{ N = 8, p = 3 }", "did you mean 'p-prime'?")]
    [InlineData("{ N = 4, p-prime = 2 }", "an even N needs an odd p'")]
    [InlineData("{ N = 5, p-prime = 2, sense = inclusion }", "no inclusion model")]
    [InlineData("{ N = 3, p-prime = 2, sizes = [8, 9] }", "even sides")]
    [InlineData("{ N = 16, p-prime = 9, measure = heights }", "allows vortices")]
    [InlineData("{ delta = 0.51pi, measure = [heights] }", "allows vortices")]
    [InlineData("{ delta = 0.5pi, target-error.chi_bond = 1% }", "is not measured")]
    public void A_bad_model_is_refused_with_its_line_and_cause(string model, string cause) =>
        AssertRefused($"sizes = 8\nmodels = [\n{model}\n]", 3, cause);

    [Theory]
    [InlineData("", 1, "no models")]
    [InlineData("models = [{ delta = 0.5pi }]", 1, "no sizes")]
    [InlineData("models = [\n{ delta = 0.5pi\n{ delta = 0.6pi }\n]", 3, "the '{' on line 2 is still open")]
    [InlineData("models = [\n{ delta = 0.5pi\n]", 3, "the '{' on line 2 is still open")]
    [InlineData("models = [\n{ delta = 0.5pi }\n\nbins = 5", 4, "the list that begins on line 1")]
    [InlineData("{\n\"sizes\": [8]\n}\n}", 4, "extra '}'")]
    [InlineData("sizes = [\n8\n9\n]\nmodels = [{ N = 3, p' = 2 }]", 3, "(the model is on line 5)")]
    public void A_fault_that_spans_lines_names_them(string text, int line, string cause) => AssertRefused(text, line, cause);

    [Theory]
    [InlineData("sizes = 2..8192, models = [{ N = 3..99999, p' = 1 }]", "more than 100,000 points")]
    [InlineData("sizes = 8, models = [{ delta = { from = 0.1pi, to = pi, step = 1e-300pi } }]", "more than 100,000 values")]
    [InlineData("sizes = 2..999, replicas = 10000, models = [{ delta = pi }]", "more than 1,000,000 chains")]
    public void A_sweep_past_a_limit_is_refused(string text, string cause) => AssertRefused(text, 1, cause);

    [Theory]
    [InlineData("[")]
    [InlineData("{a=")]
    [InlineData("{a.a=")]
    public void Deep_nesting_is_refused(string level) =>
        Assert.Contains("nested more than 32", Sample.Refusal("a = " + string.Concat(Enumerable.Repeat(level, 100_000))));

    [Theory]
    [InlineData("[${v#}, ${v#}]", 40, "expand to more than")]
    [InlineData("${v#}${v#}", 40, "expand to more than")]
    [InlineData("${v#}", 10_000, "nested too deeply")]
    public void Substitutions_cannot_grow_without_bound(string value, int levels, string cause)
    {
        var lines = Enumerable.Range(0, levels).Select(i => $"v{i} = {value.Replace("#", $"{i + 1}")}\n");

        Assert.Contains(cause, Sample.Refusal(string.Concat(lines) + $"v{levels} = x"));
    }

    private static void AssertRefused(string text, int line, string cause)
    {
        var message = Sample.Refusal(text);

        Assert.Contains(cause, message);
        Assert.StartsWith($"sweep.conf:{line}: ", message);
    }
}
