using System.Diagnostics;
using VmlfnSweep.Kernels;
using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>
/// An approximate K⁻¹, as a sum. The inverse of the stack made uniform serves the good conductors and the stiff parts, but overrates the
/// rest. Solves down each column with its true materials serve those. For warpage, a direct solve of a coarse plate serves the bending.
/// </summary>
internal sealed class StackPreconditioner : IDisposable
{
    // The column solves overlap the uniform stack's. On moulded chiplets, 0.3 to 0.6 took the fewest iterations.
    private static readonly double ColumnDamping = Tune.Get("CD", 0.4);
    private static readonly double ColumnDampingE = Tune.Get("CDE", 0.2);

    private readonly IDevice device;
    private readonly int length;
    private readonly double[] free;
    private readonly ModalSystems uniform;
    private readonly ColumnSystems? columns;

    /// <param name="free">1 for each unknown, 0 for a feature that is fixed or in empty space.</param>
    public StackPreconditioner(TensorSpace space, Medium medium, StiffnessOperator stiffness, double[] free, Workspace workspace)
    {
        using Activity? span = Telemetry.Step("factorisation");
        (device, length, this.free) = (workspace.Device, space.Length, free);
        uniform = medium.Uniform.InModes(space, medium.Form.IsFree ? CoarsePlate.WavenumberOf(medium) : 0, workspace);
        if (medium.Uniform.IsExact || medium.IsIndefinite) return;
        PencilMatrix typical = medium.Varying.Count == 0 ? stiffness.Constant : PencilAssembly.Assemble(space, medium.Typical);
        columns = TrueColumns.Of(space, typical, medium.Form.Fixed.Count > 0 ? free : null, uniform.Columns.Unit, medium.Form.IsFree ? ColumnDampingE : ColumnDamping);
    }

    /// <param name="addBending">Adds the coarse plate's response to its first vector to its second.</param>
    public void Apply(DeviceSpan residual, DeviceSpan result, Action<DeviceSpan, DeviceSpan>? addBending = null)
    {
        device.Tensors.SolveInModes(uniform, residual, result);
        addBending?.Invoke(residual, result);
        if (columns is null) device.Tensors.Multiply(result[..length], result, device.Constant(free));
        else device.Tensors.AddColumnSolutions(columns, residual, result);
    }

    public void Dispose()
    {
        uniform.Columns.Dispose();
        columns?.Dispose();
    }
}
