using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>An interval between two fractions of a segment of the skeleton, so that it follows the segment from design to design.</summary>
internal sealed record Cell(int Segment, double From, double To, int Degree);

/// <summary>The intervals along one axis, in order.</summary>
internal sealed record AxisMesh(double[] Skeleton, IReadOnlyList<Cell> Cells)
{
    private const double Growth = 4;

    // An interval is left alone until it is this much longer than a focus allows.
    private const double Slack = 1.6;

    public double[] Edges => [.. Cells.Select(cell => SpanOf(cell).Lo), Skeleton[^1]];

    public int Functions => 1 + Cells.Sum(cell => cell.Degree);

    /// <summary>One straight interval for each segment.</summary>
    public static AxisMesh Plain(double[] skeleton) => new(skeleton, [.. Enumerable.Range(0, skeleton.Length - 1).Select(s => new Cell(s, 0, 1, 1))]);

    public AxisMesh WithDegrees(Func<Interval, int> degreeOf) =>
        this with { Cells = [.. Cells.Select(cell => cell with { Degree = degreeOf(SpanOf(cell)) })] };

    public Interval SpanOf(Cell cell)
    {
        var segment = new Interval(Skeleton[cell.Segment], Skeleton[cell.Segment + 1]);
        return new(segment.At(cell.From), segment.At(cell.To));
    }

    /// <summary>Cuts at a place, unless there is an edge within the given distance of it.</summary>
    public AxisMesh CutAt(double at, double near)
    {
        for (int i = 0; i < Cells.Count; i++)
        {
            Interval span = SpanOf(Cells[i]);
            if (at - span.Lo <= near || span.Hi - at <= near) continue;
            List<Cell> cells = [.. Cells];
            cells.RemoveAt(i);
            cells.InsertRange(i, Split(Cells[i], at));
            return this with { Cells = cells };
        }

        return this;
    }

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
