using CsCheck;

namespace VmlfnSweep.Tests.Support;

internal static class Property
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case, so each gets its own.</summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> check)
    {
        for (int i = 0; i < cases; i++) generator.Sample(check, seed: new PCG(1, 0x9E3779B97F4A7C15 * (ulong)(i + 1)).ToString(), iter: 1, threads: 1);
    }
}
