using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace HardcoreSpins.Analysis.Tests;

/// <summary>Two nodes must never disagree about a round, so nothing that steers may hang on a platform's last bit.</summary>
public class PortabilityTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance
        | BindingFlags.Static | BindingFlags.DeclaredOnly;

    // IEEE 754 fixes every bit of these.
    private static readonly string[] Exact =
    [
        "Abs", "Ceiling", "Clamp", "CopySign", "DivRem", "Floor", "ILogB", "IsFinite", "Max", "Min", "Round", "ScaleB", "Sign",
        "Sqrt",
    ];

    private static readonly Assembly[] Own = [typeof(Search).Assembly, typeof(Point).Assembly];

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    [Fact]
    public void Nothing_that_steers_calls_a_function_whose_rounding_is_the_platforms()
    {
        // The search, and the parts of a point's analysis that it reads.
        var reached = Reach(
            typeof(Search), typeof(Jackknife), typeof(BlockSeries), typeof(GradientBands), typeof(Covariation),
            typeof(PointCurves), typeof(RareEvents));

        Assert.Contains(reached, method => method.DeclaringType == typeof(GaussNewton));
        Assert.Contains(reached, method => method.DeclaringType == typeof(TorusShortfall));
        Assert.Contains(reached, method => method is { DeclaringType.Name: "GradientMeasurement", Name: "Helicity" });
        Assert.Contains(reached, method => method.DeclaringType == typeof(SusceptibilityScaling));
        Assert.Empty(reached.Where(IsInexact).Select(method => $"{method.DeclaringType}.{method.Name}"));
    }

    [Fact]
    public void The_same_walk_finds_them_in_the_fit_that_does_not_steer()
    {
        var found = Reach(typeof(FlowFit)).Where(IsInexact).ToList();

        Assert.Contains(found, method => method.Name == nameof(Math.Log));
        Assert.Contains(found, method => method.DeclaringType.Namespace.StartsWith("MathNet", StringComparison.Ordinal));
    }

    [Fact]
    public void A_regression_agrees_with_the_library_and_knows_what_each_row_adds_to_an_error()
    {
        const int Rows = 9, Probed = 4;
        double Design(int i, int k) => Math.Pow(i - 2.5, k) / (1 + i);
        var own = Regression.Linear(Rows, 4, Design, i => Math.Sin(i));
        var library = LinearFit.Of(Rows, 4, Design, i => Math.Sin(i));
        var moved = Regression.Linear(Rows, 4, Design, i => Math.Sin(i) + (i == Probed ? 1 : 0));

        Assert.Equal(library.Chi2, own.Chi2, 1e-12);
        Assert.Equal(library[1].Value, own[1].Value, 1e-12);
        Assert.Equal(library[1].Error.Value, own[1].Error.Value, 1e-12);
        Assert.Equal(Math.Pow(moved[1].Value - own[1].Value, 2), own.VarianceByRow(own.Along(1))[Probed], 1e-12);
        Assert.Null(Regression.Linear(Rows, 2, (i, k) => i * (1 + k), i => i));
    }

    // Whole numbers have no rounding. Their logarithms are not among these.
    private static bool IsWholeArithmetic(MethodBase method) => method.DeclaringType == typeof(BitOperations)
        || (method.DeclaringType == typeof(BigInteger) && (method.IsSpecialName || method.Name == nameof(BigInteger.Abs)));

    private static bool IsInexact(MethodBase method) => method.DeclaringType is { } type && !IsWholeArithmetic(method)
        && (type.Namespace?.Split('.') is ["MathNet", ..] or ["System", "Numerics", ..] or ["System", "Runtime", "Intrinsics", ..]
            || (method.IsStatic && (type == typeof(Math) || type == typeof(MathF) || type == typeof(double))
                && !Exact.Contains(method.Name)));

    /// <summary>Every method that these types can call, through lambdas, iterators, overrides and static fields too.</summary>
    private static HashSet<MethodBase> Reach(params Type[] roots)
    {
        var (reached, waiting) = (new HashSet<MethodBase>(), new Stack<MethodBase>(roots.SelectMany(Members)));
        while (waiting.TryPop(out var method))
        {
            // A measurement's definition holds the formulas that the analysis calls, and a factory that only a chain does.
            var makesBins = method is MethodInfo { ReturnType.Name: "IMeasurement" };
            if (makesBins || !reached.Add(method) || !Own.Contains(method.Module.Assembly))
                continue;
            var iterator = method.GetCustomAttribute<IteratorStateMachineAttribute>()?.StateMachineType;
            var overrides = method.IsVirtual
                ? method.Module.GetTypes().Where(type => type.IsSubclassOf(method.DeclaringType)).SelectMany(Members)
                    .Where(other => other.Name == method.Name)
                : [];
            MethodBase[] further = [.. Called(method), .. overrides, .. iterator is null ? [] : Members(iterator)];
            foreach (var next in further.Append(method.DeclaringType.TypeInitializer).OfType<MethodBase>())
                waiting.Push(next);
        }
        return reached;
    }

    private static IEnumerable<MethodBase> Members(Type type) =>
        [.. type.GetMethods(Declared), .. type.GetConstructors(Declared)];

    private static IEnumerable<MethodBase> Called(MethodBase method)
    {
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < body.Length;)
        {
            var code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            if (code.OperandType == OperandType.InlineMethod)
            {
                yield return method.Module.ResolveMethod(BitConverter.ToInt32(body, at),
                    method.DeclaringType.GetGenericArguments(), method.IsGenericMethod ? method.GetGenericArguments() : []);
            }
            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(body, at),
                _ => 4,
            };
        }
    }
}
