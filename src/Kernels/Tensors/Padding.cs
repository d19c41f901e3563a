namespace VmlfnSweep.Kernels.Tensors;

/// <summary>Lines are processed in whole vectors of the widest kind, 512 bits.</summary>
internal static class Padding
{
    /// <summary>How many doubles a kernel may read beyond the end of an array.</summary>
    public const int Slack = 8;

    public static int ForDoubles(int count) => (count + 7) & -8;

    public static int ForSingles(int count) => (count + 15) & -16;
}
