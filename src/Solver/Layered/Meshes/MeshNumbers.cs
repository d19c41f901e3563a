using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Model;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>
/// A mesh as the numbers of a resolution, for other designs to start from. After its thickness, each axis lists its segments, and each
/// segment its ends, its collars and its cells. A design takes the cells of each segment that it shares, and makes its own for the rest.
/// </summary>
internal static class MeshNumbers
{
    // Cells are fractions of their segment. A collar that has been stretched by more than this is no longer of use.
    private const double MostStretch = 1.6;

    // Below this, what a straight film leaves out might show.
    private const double LeastToleranceOfShape = 0.004;

    public static List<double> Write(Mesh mesh)
    {
        var numbers = new List<double> { mesh.Thickness };
        for (int axis = 0; axis < 3; axis++)
        {
            double[] edges = mesh.Skeleton.Edges[axis];
            numbers.Add(edges.Length - 1);
            foreach (IGrouping<int, Cell> cells in mesh.Axes[axis].Cells.GroupBy(cell => cell.Segment))
            {
                numbers.AddRange([edges[cells.Key], edges[cells.Key + 1], CollarsOf(mesh.Skeleton, axis, cells.Key), cells.Count()]);
                foreach (Cell cell in cells) numbers.AddRange([cell.From, cell.To, cell.Degree]);
            }
        }

        return numbers;
    }

    /// <summary>Takes the next mesh from the numbers, if they hold one. Either way it is graded for this design's own geometry.</summary>
    public static Mesh Read(Queue<double> numbers, Skeleton skeleton, int components, Design design)
    {
        double thickness = skeleton.Bounds.Z.Length;
        if (numbers.TryDequeue(out double shown) && (design.Cuts is not null || AreAlike(shown, thickness))) thickness = shown;
        var axes = new AxisMesh[3];
        for (int axis = 0; axis < 3; axis++)
        {
            Segment[] given = ReadSegments(numbers);
            AxisMesh? own = null;
            var cells = new List<Cell>();
            for (int s = 0; s < skeleton.Edges[axis].Length - 1; s++)
            {
                if (Match(given, skeleton, axis, s, design) is { } shared)
                {
                    foreach (Cell cell in shared.Cells) cells.Add(cell with { Segment = s });
                    continue;
                }

                own ??= FirstMesh.Along(axis, skeleton, components, design.Settings.Accuracy);
                cells.AddRange(own.Cells.Where(cell => cell.Segment == s));
            }

            axes[axis] = new(skeleton.Edges[axis], cells);
        }

        bool passesOverFilms = components > 1 && NeedsOnlyShape(design);
        var mesh = new Mesh(skeleton, axes, components, design.Settings.Accuracy, thickness) { PassesOverFilms = passesOverFilms };
        return mesh.GradedFor(skeleton.Foci);
    }

    /// <summary>The segment with the same ends, or else the one in the same place in the order, if it is much alike.</summary>
    private static Segment? Match(Segment[] given, Skeleton skeleton, int axis, int segment, Design design)
    {
        double[] edges = skeleton.Edges[axis];
        var span = new Interval(edges[segment], edges[segment + 1]);
        Segment? inOrder = given.Length == edges.Length - 1 ? given[segment] : null;

        // A surrogate stretches one mesh over all its designs, so it is that mesh which they must be solved on.
        if (inOrder is not null && (inOrder.Span == span || axis == 2 || design.Cuts is not null)) return inOrder;
        if (Array.Find(given, other => other.Span == span) is { } same) return same;
        if (inOrder is null || inOrder.Collars != CollarsOf(skeleton, axis, segment)) return null;
        return design.Settings.Accuracy == AccuracyGoal.Field || AreAlike(span.Length, inOrder.Span.Length) ? inOrder : null;
    }

    /// <summary>A surrogate is left out, since a layer could be a film in one of its designs and not in another.</summary>
    private static bool NeedsOnlyShape(Design design) =>
        design.Settings is { Accuracy: AccuracyGoal.Outputs, Tolerance: >= LeastToleranceOfShape }
        && design.Cuts is null
        && design.Outputs.All(output => output.Quantity != Quantity.VonMises);

    private static bool AreAlike(double length, double other) => Math.Max(length / other, other / length) <= MostStretch;

    /// <summary>1 if it starts with a collar, plus 2 if it ends with one.</summary>
    private static int CollarsOf(Skeleton skeleton, int axis, int segment)
    {
        List<Collar> collars = skeleton.Collars[axis];
        bool atLow = collars.Exists(collar => collar.Width > 0 && collar.Edge == skeleton.Edges[axis][segment]);
        bool atHigh = collars.Exists(collar => collar.Width < 0 && collar.Edge == skeleton.Edges[axis][segment + 1]);
        return (atLow ? 1 : 0) + (atHigh ? 2 : 0);
    }

    private static Segment[] ReadSegments(Queue<double> numbers)
    {
        var segments = new Segment[numbers.TryDequeue(out double count) ? (int)count : 0];
        for (int s = 0; s < segments.Length; s++)
        {
            segments[s] = new(new(numbers.Dequeue(), numbers.Dequeue()), (int)numbers.Dequeue(), new Cell[(int)numbers.Dequeue()]);
            Cell[] cells = segments[s].Cells;
            for (int i = 0; i < cells.Length; i++) cells[i] = new(s, numbers.Dequeue(), numbers.Dequeue(), (int)numbers.Dequeue());
        }

        return segments;
    }

    private sealed record Segment(Interval Span, int Collars, Cell[] Cells);
}
