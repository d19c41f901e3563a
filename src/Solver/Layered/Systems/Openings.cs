using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>What the fixed patches on a top or a bottom leave free.</summary>
internal static class Openings
{
    /// <summary>Rectangles of the body's full height that overlap where they meet: the strips along x and those along y.</summary>
    public static List<Box> Of(Box bounds, IEnumerable<Box> patches)
    {
        (Box Box, int Label)[] painted = [(bounds, 0), .. patches.Select(patch => (patch with { Z = bounds.Z }, CellGrid.Empty))];
        static Box Swapped(Box box) => new(box.Y, box.X, box.Z);
        var (cells, swapped) = (new CellGrid(painted), new CellGrid(Array.ConvertAll(painted, part => (Swapped(part.Box), part.Label))));
        return [.. Strips(cells).Concat(Strips(swapped).Select(Swapped)).Distinct()];
    }

    /// <summary>Each box of the grid, grown along y for as far as it stays free.</summary>
    private static IEnumerable<Box> Strips(CellGrid cells) => cells.Boxes().Select(found =>
    {
        int first = Array.IndexOf(cells.Edges[0], found.Box.X.Lo), end = Array.IndexOf(cells.Edges[0], found.Box.X.Hi);
        int low = Array.IndexOf(cells.Edges[1], found.Box.Y.Lo), high = low;
        bool IsFree(int row) => Enumerable.Range(first, end - first).All(i => cells[i, row, 0] != CellGrid.Empty);
        while (IsFree(low - 1)) low--;
        while (IsFree(high)) high++;
        return found.Box with { Y = new(cells.Edges[1][low], cells.Edges[1][high]) };
    });
}
