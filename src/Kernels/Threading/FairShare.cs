namespace VmlfnSweep.Kernels.Threading;

/// <summary>One owner's claim on a <see cref="ComputePool"/>.</summary>
internal sealed class FairShare
{
    /// <summary>The time that its jobs have had, on the pool's own clock.</summary>
    public long Ticks { get; set; }
}
