using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>Covers the parts of each layer that conduct far worse than its best with rectangles that overlap where they meet.</summary>
internal static class PoorRegions
{
    private const double Contrast = 5;

    // Beyond this many in a layer, solving each on its own costs more than it saves.
    private const int MostRectangles = 300;

    public static IEnumerable<Box> Of(IEnumerable<Term> terms) => terms.Where(term => term.Test.Axis == 2).GroupBy(term => term.Region.Z).SelectMany(layer =>
    {
        double best = layer.Max(term => term.Coefficient.Scale);
        Term[] poor = [.. layer.Where(term => term.Coefficient.Scale * Contrast < best)];
        return poor.Length > MostRectangles ? [] : poor.GroupBy(term => term.Coefficient.Scale, term => term.Region).SelectMany(boxes => Cover([.. boxes]));
    });

    /// <summary>The strips along x and those along y, each grown sideways as far as the material goes.</summary>
    private static IEnumerable<Box> Cover(Box[] boxes)
    {
        Box Swapped(Box box) => new(box.Y, box.X, box.Z);
        IEnumerable<Box> Strips(IEnumerable<Box> parts)
        {
            var cells = new CellGrid([.. parts.Select(box => (box, 0))]);
            return cells.Boxes().Select(found =>
            {
                int first = Array.IndexOf(cells.Edges[0], found.Box.X.Lo), end = Array.IndexOf(cells.Edges[0], found.Box.X.Hi), low = Array.IndexOf(cells.Edges[1], found.Box.Y.Lo), high = low;
                bool IsFull(int row) => Enumerable.Range(first, end - first).All(i => cells[i, row, 0] != CellGrid.Empty);
                while (IsFull(low - 1)) low--;
                while (IsFull(high)) high++;
                return found.Box with { Y = new(cells.Edges[1][low], cells.Edges[1][high]) };
            });
        }

        return Strips(boxes).Concat(Strips(boxes.Select(Swapped)).Select(Swapped)).Distinct();
    }
}
