using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Studies.Reading;

/// <summary>Reads `x` and `y` ranges. An edge within rounding of an earlier one becomes that edge, so no sliver or gap opens between them.</summary>
internal sealed class EdgeReader(NumberReader numbers)
{
    private const double Rounding = 1e-7;

    private readonly List<double>[] edges = [[], []];

    public Interval? Read(Section section, int axis)
    {
        string key = axis == 0 ? "x" : "y";
        if (numbers.Lengths(section[key], $"the {key} of {section.What}", 2, "[low, high]") is not [var low, var high]) return null;
        double slack = Rounding * Math.Max(Math.Abs(low), Math.Abs(high));
        var span = new Interval(Snap(edges[axis], low, slack), Snap(edges[axis], high, slack));
        if (span.Length > 0) return span;
        numbers.Diagnostics.Error(
            section[key]!.At, $"the {key} of {section.What} runs from {low / numbers.LengthUnit:G7} to {high / numbers.LengthUnit:G7}. The first edge must be below the second.");
        return null;
    }

    private static double Snap(List<double> known, double edge, double slack)
    {
        int index = known.BinarySearch(edge);
        if (index >= 0) return known[index];
        index = ~index;
        if (index < known.Count && known[index] - edge <= slack) return known[index];
        if (index > 0 && edge - known[index - 1] <= slack) return known[index - 1];
        known.Insert(index, edge);
        return edge;
    }
}
