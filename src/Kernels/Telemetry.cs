using System.Diagnostics;

namespace VmlfnSweep.Kernels;

/// <summary>The source of every trace. With nobody listening, it costs nothing.</summary>
internal static class Telemetry
{
    public const string Name = "VmlfnSweep";

    public static ActivitySource Source { get; } = new(Name);

    /// <summary>A step of the work that is being traced, if any is.</summary>
    public static Activity? Step(string name) => Activity.Current is null ? null : Source.StartActivity(name);
}
