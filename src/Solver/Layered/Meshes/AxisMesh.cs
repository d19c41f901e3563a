using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>An interval between two fractions of a segment of the skeleton, so that it follows the segment from design to design.</summary>
internal readonly record struct Cell(int Segment, double From, double To, int Degree);

/// <summary>The intervals along one axis, in order.</summary>
internal sealed record AxisMesh(double[] Skeleton, IReadOnlyList<Cell> Cells)
{
    private const double Growth = 4;

    // An interval is left alone until it is this much longer than a focus allows.
    private const double Slack = 1.6;

    public double[] Edges => [.. Cells.Select(cell => SpanOf(cell).Lo), Skeleton[^1]];

    public int Functions => 1 + Cells.Sum(cell => cell.Degree);

    public static AxisMesh Plain(double[] skeleton, Func<Interval, int> degreeOf) =>
        new(skeleton, [.. Enumerable.Range(0, skeleton.Length - 1).Select(s => new Cell(s, 0, 1, degreeOf(new(skeleton[s], skeleton[s + 1]))))]);

    public Interval SpanOf(Cell cell)
    {
        var segment = new Interval(Skeleton[cell.Segment], Skeleton[cell.Segment + 1]);
        return new(segment.At(cell.From), segment.At(cell.To));
    }

    /// <summary>Cuts at a place, unless there is an edge within the given distance of it.</summary>
    public AxisMesh CutAt(double at, double near) =>
        this with { Cells = [.. Cells.SelectMany(cell => SpanOf(cell) is var span && at - span.Lo > near && span.Hi - at > near ? Split(cell, at) : [cell])] };

    /// <summary>Cuts until no interval is too long for a focus near it, or for the wave.</summary>
    public AxisMesh GradedFor(IReadOnlyList<Focus> foci, double longest) => this with { Cells = [.. Cells.SelectMany(cell => Grade(cell, foci, longest))] };

    private Cell[] Split(Cell cell, double at)
    {
        Interval span = SpanOf(cell);
        double fraction = cell.From + (cell.To - cell.From) * (at - span.Lo) / span.Length;
        return [cell with { To = fraction }, cell with { From = fraction }];
    }

    private IEnumerable<Cell> Grade(Cell cell, IReadOnlyList<Focus> foci, double longest)
    {
        Interval span = SpanOf(cell);
        var (allowed, fromLow) = (longest / Slack, true);
        foreach (Focus focus in foci)
        {
            double limit = focus.Size + (Growth - 1) * Math.Abs(focus.At - span.Clamp(focus.At));
            if (limit < allowed) (allowed, fromLow) = (limit, focus.At < span.Centre);
        }

        if (span.Length <= Slack * allowed) return [cell];
        double step = allowed == longest / Slack ? span.Length / 2 : Math.Min(allowed, span.Length / 2);
        return Split(cell, fromLow ? span.Lo + step : span.Hi - step).SelectMany(part => Grade(part, foci, longest));
    }
}
