namespace VmlfnSweep.Solver.Numerics;

/// <summary>Random numbers addressed by index, so that any one can be had without the others, on any machine and in any order.</summary>
internal readonly struct SeededNumbers(long seed)
{
    private readonly ulong state = Mix((ulong)seed);

    public ulong Bits(long index, int stream) => Mix(Mix(state + (ulong)stream) + (ulong)index * 0x9E3779B97F4A7C15);

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform(long index, int stream) => (Bits(index, stream) >> 11) * (1.0 / (1L << 53));

    /// <summary>Where a shuffle of 0 … count − 1 sends an index: a Feistel cipher, repeated until it lands in range.</summary>
    public long Shuffled(long index, long count, int stream)
    {
        int half = (int)(long.Log2(count) / 2 + 1);
        long mask = (1L << half) - 1;
        do
        {
            long left = index >> half, right = index & mask;
            for (int round = 0; round < 6; round++) (left, right) = (right, left ^ ((long)Bits(right * 8 + round, ~stream) & mask));
            index = (left << half) | right;
        }
        while (index >= count);
        return index;
    }

    /// <summary>The finaliser of SplitMix64 (Steele, Lea and Flood).</summary>
    private static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
