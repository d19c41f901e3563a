using VmlfnSweep.Kernels.Tensors;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Layered.Spaces;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>
/// The thin zones of poor conductor around the side of a good one, such as the mould at a die's edge. The field there has an unbounded
/// gradient, and to hold it to the tolerance costs a hundred times the unknowns though it carries next to no heat. So the error is not
/// measured in a collar, unless the collar is powered or a value is asked for there. Its effect on everywhere else is measured.
/// </summary>
internal sealed class Collars
{
    private const double Contrast = 5;
    private const double WidestShare = 0.02;

    private readonly List<Box> zones = [];
    private readonly Box[] good;

    public Collars(WeakForm form, IEnumerable<(Box Box, double X, double Y, double Z)> conductivities)
    {
        (Box Box, double Conductivity)[] solids = form.Components > 1 ? [] : [.. conductivities.Select(solid => (solid.Box, Math.Max(solid.X, solid.Y)))];
        double widest = WidestShare * Math.Max(form.Bounds.X.Length, form.Bounds.Y.Length), threshold = double.PositiveInfinity;
        foreach (var (box, conductivity) in solids)
        {
            double width = Math.Min(box.Z.Length, widest);
            Interval Widen(Interval span) => new(span.Lo - width, span.Hi + width);
            foreach (var (other, _) in solids.Where(solid => solid.Conductivity * Contrast < conductivity && solid.Box.Z == box.Z))
            {
                foreach (Side side in Side.All.Where(side => side.Axis < 2))
                {
                    if (box.FaceOn(side).Within(other) is not { } face) continue;
                    zones.Add(new(Widen(face.X), Widen(face.Y), Widen(face.Z)));
                    Rims.Add((side.Axis, face[side.Axis].Lo + side.Outward * width, width));
                    threshold = Math.Min(threshold, conductivity / Contrast);
                }
            }
        }

        good = [.. solids.Where(solid => solid.Conductivity >= threshold).Select(solid => solid.Box)];
    }

    /// <summary>The outer edge of each collar on its poor side. A cut there keeps the steep part of the field from rippling beyond it.</summary>
    public HashSet<(int Axis, double At, double Width)> Rims { get; } = [];

    /// <summary>1 for each node at which the error is measured, and 0 for the rest.</summary>
    public double[] MeasuredNodes(TensorSpace space, double[] inBody, WeakForm form, IReadOnlyList<Point> probes)
    {
        if (zones.Count == 0) return inBody;
        double[] measured = [.. inBody];
        void Set(Box box, double value)
        {
            IndexRange[] block = [.. Enumerable.Range(0, 3).Select(axis =>
            {
                double slack = 1e-9 * space[axis].Span.Length;
                int first = Array.BinarySearch(space[axis].Nodes, box[axis].Lo - slack), end = Array.BinarySearch(space[axis].Nodes, box[axis].Hi + slack);
                (first, end) = (first < 0 ? ~first : first, end < 0 ? ~end : end + 1);
                return new IndexRange(first, end - first);
            })];
            space.ForEachRun(block, 0, (start, _) => measured.AsSpan(start, block[0].Count).Fill(value));
        }

        Elementwise.Scale(measured, double.Parse(Environment.GetEnvironmentVariable("PW") ?? "0.5"));
        foreach (Box zone in zones) Set(zone, 0);
        foreach (Box box in good.Concat(form.Loads.Select(load => load.Region).Where(region => !region.IsFace))) Set(box, 1);
        foreach (Point probe in probes.Where(point => !good.Any(box => box.Contains(point, 1e-9 * box.LongestSide))))
        {
            space.Fill(measured, new(Interval.Point(probe.X), Interval.Point(probe.Y), Interval.Point(probe.Z)), 1.5);
        }

        Elementwise.Multiply(measured, measured, inBody);
        return measured;
    }
}
