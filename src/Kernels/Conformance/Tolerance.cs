namespace VmlfnSweep.Kernels.Conformance;

internal static class Tolerance
{
    /// <summary>Whether no entry differs by more than a share of the largest, or of 1. NaN agrees with nothing.</summary>
    public static bool Agree(double[] expected, double[] actual, double share)
    {
        double allowed = share * expected.Select(Math.Abs).Append(1).Max();
        return expected.Length == actual.Length && expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) <= allowed);
    }

    public static void Require(string what, double[] expected, double[] actual, double share = 1e-13)
    {
        if (!Agree(expected, actual, share)) throw new DeviceFaultException($"it gives a wrong answer for {what}.");
    }

    public static void Require(string what, bool holds) => Require(what, [1], [holds ? 1 : 0]);

    /// <summary>Numbers in ±1, the same in every run.</summary>
    public static double[] Numbers(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];
    }
}
