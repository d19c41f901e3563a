using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Layered.Systems;

/// <summary>Finds where a uniform stack is far stiffer than the true one, as rectangles that overlap where they meet.</summary>
internal static class PoorRegions
{
    private const double Contrast = 5;

    // Beyond this many in a layer, solving each on its own costs more than it saves.
    private const int MostRectangles = 300;

    /// <summary>The poor conductors within a layer, and the bare parts of a poor layer beside one that is a good conductor elsewhere.</summary>
    public static IEnumerable<Box> Of(IEnumerable<Term> terms)
    {
        Term[][] layers = [.. terms.Where(term => term.Test.Axis == 0).GroupBy(term => term.Region.Z).OrderBy(layer => layer.Key.Lo).Select(layer => layer.ToArray())];
        static double Best(Term[] layer) => layer.Max(term => term.Coefficient.Scale);
        IEnumerable<Box> within = layers.SelectMany(layer => layer.Where(term => term.Coefficient.Scale * Contrast < Best(layer))
            .GroupBy(term => term.Coefficient.Scale, term => term.Region).SelectMany(boxes => Cover([.. boxes])));
        IEnumerable<Box> bare = layers.Zip(layers.Skip(1)).Concat(layers.Skip(1).Zip(layers))
            .Where(pair => Best(pair.First) * Contrast < Best(pair.Second))
            .SelectMany(pair => Uncovered(pair.First.Select(term => term.Region), pair.Second.Select(term => term.Region)));
        return within.Concat(bare).Distinct();
    }

    /// <summary>The parts of some boxes of one height that have none of the others above or below them.</summary>
    public static IEnumerable<Box> Uncovered(IEnumerable<Box> boxes, IEnumerable<Box> others)
    {
        Interval z = boxes.First().Z;
        var cells = new CellGrid([.. boxes.Select(box => (box, 0)), .. others.Select(other => (other with { Z = z }, CellGrid.Empty))]);
        return Cover([.. cells.Boxes().Select(found => found.Box)]);
    }

    /// <summary>The strips along x and those along y, each grown sideways as far as the material goes.</summary>
    private static IEnumerable<Box> Cover(Box[] boxes)
    {
        if (boxes.Length is 0 or > MostRectangles) return [];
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
