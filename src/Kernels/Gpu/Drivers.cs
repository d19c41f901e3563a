using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace VmlfnSweep.Kernels.Gpu;

/// <summary>Asks the drivers directly whether they have devices, which takes milliseconds.</summary>
internal static unsafe class Drivers
{
    private const ulong GpuType = 1 << 2;
    private const ulong AnyType = 0xFFFFFFFF;
    private const int MostPlatforms = 32;

    private static readonly Lazy<nint> Cuda = new(() => Load("cuda", "libcuda.so.1", "nvcuda.dll"));
    private static readonly Lazy<nint> OpenCl = new(() => Load("opencl", "libOpenCL.so.1", "OpenCL.dll", "/System/Library/Frameworks/OpenCL.framework/OpenCL"));

    public static bool HasCuda() => Cuda.Value != 0;

    public static bool HasOpenCl(bool onlyGpus)
    {
        if ((onlyGpus && !MayHaveGpu()) || OpenCl.Value == 0) return false;
        var getPlatforms = (delegate* unmanaged<uint, nint*, uint*, int>)NativeLibrary.GetExport(OpenCl.Value, "clGetPlatformIDs");
        var getDevices = (delegate* unmanaged<nint, ulong, uint, nint*, uint*, int>)NativeLibrary.GetExport(OpenCl.Value, "clGetDeviceIDs");
        nint* platforms = stackalloc nint[MostPlatforms];
        uint platformCount, deviceCount;
        if (getPlatforms(MostPlatforms, platforms, &platformCount) != 0) return false;
        for (int i = 0; i < Math.Min(platformCount, MostPlatforms); i++)
        {
            if (getDevices(platforms[i], onlyGpus ? GpuType : AnyType, 0, null, &deviceCount) == 0 && deviceCount > 0) return true;
        }

        return false;
    }

    /// <summary>Asking OpenCL loads every driver, and a processor's brings a compiler of many megabytes. On Linux a GPU has a device file.</summary>
    private static bool MayHaveGpu() => !OperatingSystem.IsLinux() || Array.Exists(["/dev/dri", "/dev/kfd", "/dev/nvidiactl", "/dev/dxg", "/dev/mali0"], Path.Exists);

    /// <summary>ILGPU asks for a library without its version, a name that only development packages install, so it is given ours.</summary>
    private static nint Load(string stem, params string[] names)
    {
        foreach (string name in names)
        {
            if (!NativeLibrary.TryLoad(name, out nint handle)) continue;
            AssemblyLoadContext.Default.ResolvingUnmanagedDll += (assembly, wanted) =>
                assembly.GetName().Name == "ILGPU" && wanted.Contains(stem, StringComparison.OrdinalIgnoreCase) ? handle : 0;
            return handle;
        }

        return 0;
    }
}
