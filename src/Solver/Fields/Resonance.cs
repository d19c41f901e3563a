using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Fields;

/// <summary>Tells the user when an indefinite problem is driven close to one of its natural modes.</summary>
internal static class Resonance
{
    private const double Near = 0.005;

    /// <summary>
    /// One step of inverse iteration: the response v to the load |c|·u has ‖u‖/‖v‖ ≥ |λ − k²|/k² for the nearest mode that u holds,
    /// with equality when that mode dominates. The distance in k is half that in k².
    /// </summary>
    public static string? Warning(WeakForm form, IField field, Func<WeakForm, IField> solve)
    {
        if (!form.IsIndefinite) return null;
        var shape = new FieldShape(field);
        IField response = solve(form with
        {
            Loads = [.. from term in form.Stiffness where term.Test.IsValue && !term.Region.IsFace select new Load(term.Region, term.Coefficient * new Shapes.Coefficient(1, shape))],
            Fixed = [.. form.Fixed.Select(patch => patch with { Value = 0 })],
        });
        double distance = Math.Sqrt(SquareNorm(field, form.Body) / SquareNorm(response, form.Body)) / 2;
        return distance < Near
            ? $"the wavenumber is within {100 * distance:G2} % of a resonance, so small changes of the input change the field greatly."
            : null;
    }

    private static double SquareNorm(IField field, IEnumerable<Box> body) => field.Integrate(body, grid => [.. field.On(grid).Select(u => u * u)]);
}
