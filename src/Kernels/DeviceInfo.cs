namespace VmlfnSweep.Kernels;

internal enum DeviceKind
{
    Cpu,
    Cuda,
    OpenCl,
}

/// <summary>A device that has been found, and may not yet be open.</summary>
/// <param name="Index">Among those of its kind.</param>
/// <param name="MemoryBytes">What solves may use.</param>
/// <param name="Units">Cores, or a GPU's multiprocessors.</param>
internal sealed record DeviceInfo(DeviceKind Kind, int Index, string Model, long MemoryBytes, int Units)
{
    /// <summary>What a result row records.</summary>
    public string Name => Kind switch
    {
        DeviceKind.Cpu => "cpu",
        DeviceKind.Cuda => $"cuda:{Index}",
        _ => $"opencl:{Index}",
    };

    /// <summary>False for the CPU, also where OpenCL offers it.</summary>
    public bool IsGpu { get; init; }

    /// <summary>Why it can never be used.</summary>
    public string? Problem { get; init; }
}
