using VmlfnSweep.Solver.Physics;
using VmlfnSweep.Solver.Reuse;

namespace VmlfnSweep.Solver.Fields;

/// <summary>Tells the user when an expression is too rough for Gauss quadrature.</summary>
internal static class Roughness
{
    private const double Noticeable = 5e-3;

    public static string? Warning(WeakForm form, Workspace workspace) =>
        form.Loads.Select(load => (load.Coefficient.Shape, load.Region))
            .Concat(form.Stiffness.Select(term => (term.Coefficient.Shape, term.Region)))
            .Any(part => workspace.DetailOf(part.Shape, part.Region).Remainder > Noticeable)
            ? "an expression jumps, or has detail too fine to integrate accurately. Give the sharp part a block of its own."
            : null;
}
