using System.Reflection;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace VmlfnSweep.Kernels.Gpu;

/// <summary>Finds this machine's CUDA and OpenCL devices, and opens them.</summary>
internal static class GpuCatalog
{
    // The rest is left to the driver, the display and other programs.
    private const double UsableShare = 0.85;

    // The most that any kernel needs, with the narrowest tile.
    private const int FewestThreads = Programs.Launch.Threads;
    private const int FewestSharedBytes = 25 << 10;

    /// <summary>Loading ILGPU takes half a second, so it is asked only about drivers that have something to show.</summary>
    /// <param name="withProcessors">Whether OpenCL devices that are not GPUs count.</param>
    public static DeviceInfo[] Find(DeviceKind kind, bool withProcessors = true) => kind switch
    {
        DeviceKind.Cuda when Drivers.HasCuda() => List(kind),
        DeviceKind.OpenCl when Drivers.HasOpenCl(onlyGpus: !withProcessors) => Array.FindAll(List(kind), device => withProcessors || device.IsGpu),
        _ => [],
    };

    /// <param name="limits">In place of the device's own.</param>
    /// <exception cref="DeviceFaultException">It cannot be used.</exception>
    public static GpuDevice Open(DeviceInfo info, GroupLimits? limits = null)
    {
        if (info.Problem is not null) throw new DeviceFaultException(info.Problem);
        Context? context = null;
        try
        {
            context = ContextFor(info.Kind);
            Device device = context.Devices[info.Index];

            // ILGPU refuses a device without OpenCL C 2.0's generic addresses, though at O2 it infers every address space and needs none.
            if (device is CLDevice { Capabilities: var capabilities })
            {
                typeof(CLCapabilityContext).GetProperty("GenericAddressSpace", BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)!.SetValue(capabilities, true);
            }

            Accelerator accelerator = device.CreateAccelerator(context);
            var opened = new GpuDevice(info.Name, accelerator, info.MemoryBytes, limits ?? new(device.MaxNumThreadsPerGroup, device.MaxSharedMemoryPerGroup, !info.IsGpu));
            if (accelerator is CudaAccelerator cuda) opened.TryLibrary(() => new CuBlasLibrary(opened.Queue, cuda));
            return opened;
        }
        catch (Exception error) when (error is not DeviceFaultException)
        {
            context?.Dispose();
            throw new DeviceFaultException($"it cannot be opened: {error.Message}", error);
        }
    }

    /// <summary>The compiler's settings, the same for every device.</summary>
    public static Context.Builder Configure(Context.Builder builder) => builder.Optimize(OptimizationLevel.O2).Inlining(InliningMode.Aggressive);

    private static Context ContextFor(DeviceKind kind) => Context.Create(builder => Configure(kind == DeviceKind.Cuda ? builder.Cuda(_ => true) : builder.OpenCL(_ => true)));

    private static DeviceInfo[] List(DeviceKind kind)
    {
        try
        {
            using Context context = ContextFor(kind);
            return [.. context.Devices.Select((device, index) => Describe(device, kind, index))];
        }
        catch (Exception error) when (error is AcceleratorException or NotSupportedException or DllNotFoundException or EntryPointNotFoundException or TypeInitializationException)
        {
            // A driver that is installed but broken has no devices.
            return [];
        }
    }

    private static DeviceInfo Describe(Device device, DeviceKind kind, int index) =>
        new(kind, index, device.Name.Trim(), (long)(UsableShare * device.MemorySize), device.NumMultiprocessors)
        {
            IsGpu = device is not CLDevice other || other.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU),
            Problem = device is CLDevice { Capabilities.Float64: false } ? "it has no double precision."
                : device is CudaDevice { Architecture: null } or CudaDevice { InstructionSet: null } ? "ILGPU does not know its architecture or its driver."
                : device.MaxNumThreadsPerGroup < FewestThreads || device.MaxSharedMemoryPerGroup < FewestSharedBytes ? "its work groups are too small."
                : null,
        };
}
