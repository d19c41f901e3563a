using System.Runtime.CompilerServices;
using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>The width over which the field falls away on the poor side of a wall. It is negative on the low side.</summary>
internal readonly record struct Collar(double Edge, double Width);

/// <summary>Where materials change along a lateral axis, and what that asks of a mesh.</summary>
internal sealed class Walls
{
    // Materials that are within this factor of each other bend the field too little to be worth a cut through the whole body.
    private const double Alike = 1.1;

    private const double Contrast = 5;

    private readonly Conductor[] solids;
    private readonly CellGrid cells;

    public Walls(Conductor[] solids)
    {
        this.solids = solids;
        var painted = new (Box Box, int Label)[solids.Length];
        for (int s = 0; s < solids.Length; s++) painted[s] = (solids[s].Box, s);
        cells = new(painted);
    }

    /// <summary>The edges at which the conductivity changes markedly anywhere, or the body ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<double> MarkedEdges(int axis)
    {
        var marked = new List<double>();
        for (int edge = 0; edge < cells.Edges[axis].Length; edge++)
        {
            bool isMarked = false;
            for (int k = 0; k < cells.Count(2) && !isMarked; k++)
            {
                for (int across = 0; across < cells.Count(1 - axis) && !isMarked; across++)
                {
                    isMarked = !AreAlike(At(axis, edge - 1, across, k), At(axis, edge, across, k));
                }
            }

            if (isMarked) marked.Add(cells.Edges[axis][edge]);
        }

        return marked;
    }

    /// <summary>
    /// Where a plane between two layers runs from a good conductor into poor ones on both its faces, as the top of a die does into mould
    /// and TIM, its temperature falls within a short width. A long interval there drags the die's temperature out with it, and loses heat
    /// through an area that is far too large. Of all such places on an edge, the one that would lose most decides.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Collar> Collars(int axis)
    {
        var collars = new List<Collar>();
        for (int edge = 1; edge < cells.Count(axis); edge++)
        {
            for (int outward = -1; outward <= 1; outward += 2)
            {
                var (good, poor) = outward > 0 ? (edge - 1, edge) : (edge, edge - 1);
                double mostLoss = 0, width = 0;
                for (int plane = 0; plane <= cells.Count(2); plane++)
                {
                    for (int across = 0; across < cells.Count(1 - axis); across++)
                    {
                        double inside = BestAround(axis, good, across, plane), outside = BestAround(axis, poor, across, plane);
                        if (outside == 0 || outside * Contrast >= inside) continue;
                        var (sideways, loss) = Conductances(axis, poor, across, plane, inside / Contrast);

                        // A ramp of width w costs sideways/w + loss·w/3 in energy.
                        if (loss > mostLoss) (mostLoss, width) = (loss, Math.Sqrt(3 * sideways / loss));
                    }
                }

                if (mostLoss > 0) collars.Add(new(cells.Edges[axis][edge], outward * width));
            }
        }

        return collars;
    }

    private static bool AreAlike(Conductor? a, Conductor? b)
    {
        static bool Near(double first, double second) => Math.Abs(first - second) <= (Alike - 1) * Math.Min(Math.Abs(first), Math.Abs(second));
        return ReferenceEquals(a, b) || (a is not null && b is not null && Near(a.X, b.X) && Near(a.Y, b.Y) && Near(a.Z, b.Z) && Near(a.Reaction, b.Reaction));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Conductor? At(int axis, int along, int across, int k) =>
        (axis == 0 ? cells[along, across, k] : cells[across, along, k]) is var label && label != CellGrid.Empty ? solids[label] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BestAround(int axis, int along, int across, int plane) =>
        Math.Max(At(axis, along, across, plane - 1)?[axis] ?? 0, At(axis, along, across, plane)?[axis] ?? 0);

    /// <summary>Of the poor conductors above and below a plane: along it in W/K, and away from it in W/(m² K).</summary>
    private (double Sideways, double Loss) Conductances(int axis, int along, int across, int plane, double poorBelow)
    {
        double sideways = 0, loss = 0;
        for (int direction = -1; direction <= 1; direction += 2)
        {
            double resistance = 0;
            for (int k = direction > 0 ? plane : plane - 1; At(axis, along, across, k) is { } solid && solid[axis] < poorBelow; k += direction)
            {
                // The field dies away through the thickness, so a third of it conducts sideways.
                double thickness = cells.Edges[2][k + 1] - cells.Edges[2][k];
                sideways += solid[axis] * thickness / 3;
                resistance += thickness / solid.Z;
            }

            if (resistance > 0) loss += 1 / resistance;
        }

        return (sideways, loss);
    }
}
