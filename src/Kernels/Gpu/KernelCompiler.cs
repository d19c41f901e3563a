using System.Reflection;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;
using VmlfnSweep.Kernels.Gpu.Programs;

namespace VmlfnSweep.Kernels.Gpu;

internal static class KernelCompiler
{
    // Some drivers print their warnings about ILGPU's casts on the user's terminal.
    private const string Quiet = "#pragma clang diagnostic ignored \"-Weverything\"\n";

    public static EntryPointDescription EntryOf(Type kernel) =>
        EntryPointDescription.FromExplicitlyGroupedKernel(typeof(Launch).GetMethod(nameof(Launch.Entry))!.MakeGenericMethod(kernel));

    public static Action<AcceleratorStream, KernelConfig, T> Load<T>(Accelerator accelerator) where T : struct, IKernel
    {
        CompiledKernel compiled = accelerator.CompileKernel(EntryOf(typeof(T)));
        if (compiled is CLCompiledKernel openCl)
        {
            // ILGPU's barrier fences only global memory, and ours are there for shared memory.
            string source = Quiet + openCl.Source.Replace("CLK_GLOBAL_MEM_FENCE", "CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE", StringComparison.Ordinal);
            typeof(CLCompiledKernel).GetField("<Source>k__BackingField", BindingFlags.Instance | BindingFlags.NonPublic)!.SetValue(openCl, source);
        }

        return accelerator.LoadKernel(compiled).CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, T>>();
    }
}
