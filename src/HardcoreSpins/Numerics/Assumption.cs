using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace HardcoreSpins;

/// <summary>
/// What unsafe code takes for granted: bounds, alignment, padding and vector widths. <see cref="Debug.Assert(bool)"/> will not
/// do, because a plain <c>dotnet run</c> defines DEBUG, and every user would pay for it in the innermost loops.
/// </summary>
internal static class Assumption
{
    /// <summary>Always checked. Use it where buffers and tables are made.</summary>
    /// <exception cref="InvalidOperationException">It does not hold, which is a bug in this program.</exception>
    public static void Check(
        [DoesNotReturnIf(false)] bool holds,
        [CallerArgumentExpression(nameof(holds))] string text = "",
        [CallerMemberName] string member = "")
    {
        if (!holds)
            throw new InvalidOperationException($"A bug in HardcoreSpins: {member} assumes {text}, which does not hold.");
    }

    /// <summary>For hot loops. The call and its arguments are compiled only with <c>-p:CheckKernels=true</c>.</summary>
    [Conditional("CHECK_KERNELS")]
    public static void Assert(
        bool holds, [CallerArgumentExpression(nameof(holds))] string text = "", [CallerMemberName] string member = "") =>
        Check(holds, text, member);
}
