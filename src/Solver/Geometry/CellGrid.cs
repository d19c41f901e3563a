namespace VmlfnSweep.Solver.Geometry;

/// <summary>Boxes painted in order onto the grid of their own edges. A cell holds a label, or <see cref="Empty"/>.</summary>
internal sealed class CellGrid
{
    public const int Empty = -1;

    private const long MaxCells = 50_000_000;
    private const long MaxPainted = 20_000_000_000;

    private readonly int[] labels;

    public CellGrid(IReadOnlyList<(Box Box, int Label)> painted)
    {
        Edges = [.. Enumerable.Range(0, 3).Select(axis => painted.SelectMany(p => new[] { p.Box[axis].Lo, p.Box[axis].Hi }).Distinct().Order().ToArray())];
        long cells = (long)Count(0) * Count(1) * Count(2);
        if (cells > MaxCells)
        {
            throw new SolveException(
                $"the edges of the materials cut the stack into {cells:N0} cells, and the limit is {MaxCells:N0}. " +
                "Align the blocks, or replace a fine pattern by one averaged material.");
        }

        long CellsIn(Box box, int axis) => IndexOf(axis, box[axis].Hi) - IndexOf(axis, box[axis].Lo);
        if (cells * painted.Count > MaxPainted && painted.Sum(p => CellsIn(p.Box, 0) * CellsIn(p.Box, 1) * CellsIn(p.Box, 2)) > MaxPainted)
        {
            throw new SolveException($"the blocks overlap so much that between them they cover more than {MaxPainted:N0} cells. Remove those that others hide.");
        }

        labels = new int[cells];
        Array.Fill(labels, Empty);
        foreach (var (box, label) in painted)
        {
            int first = IndexOf(0, box.X.Lo), width = IndexOf(0, box.X.Hi) - first, top = IndexOf(2, box.Z.Hi), back = IndexOf(1, box.Y.Hi);
            for (int k = IndexOf(2, box.Z.Lo); k < top; k++)
            {
                for (int j = IndexOf(1, box.Y.Lo); j < back; j++) labels.AsSpan(Offset(first, j, k), width).Fill(label);
            }
        }
    }

    public double[][] Edges { get; }

    /// <summary>The label of a cell; beyond the grid all is empty.</summary>
    public int this[int i, int j, int k] =>
        (uint)i < Count(0) && (uint)j < Count(1) && (uint)k < Count(2) ? labels[Offset(i, j, k)] : Empty;

    public int Count(int axis) => Edges[axis].Length - 1;

    /// <summary>The labelled cells, merged into few disjoint boxes within each slice of z.</summary>
    public IEnumerable<(Box Box, int Label)> Boxes() => Enumerable.Range(0, Count(2)).SelectMany(k => Merge(2, k, (i, j, z) => this[i, j, z]));

    /// <summary>The faces that look in one direction onto empty space. Those of different z slices are never merged.</summary>
    public IEnumerable<Box> Exposed(Side side)
    {
        var (di, dj, dk) = Step(side);
        int Open(int i, int j, int k) => this[i, j, k] != Empty && this[i + di, j + dj, k + dk] == Empty ? k : Empty;
        return Enumerable.Range(0, Count(side.Axis)).SelectMany(slice => Merge(side.Axis, slice, Open)).Select(found => found.Box.FaceOn(side));
    }

    /// <summary>The same grid's boxes, labelled by the piece they belong to. Cells that share only an edge are not joined.</summary>
    public IEnumerable<(Box Box, int Label)> Pieces()
    {
        int[] piece = new int[labels.Length];
        Array.Fill(piece, Empty);
        var pending = new Stack<(int I, int J, int K)>();
        for (int start = 0, pieces = 0; start < labels.Length; start++)
        {
            if (labels[start] == Empty || piece[start] != Empty) continue;
            piece[start] = pieces++;
            pending.Push((start % Count(0), start / Count(0) % Count(1), start / Count(0) / Count(1)));
            while (pending.TryPop(out var cell))
            {
                foreach (Side side in Side.All)
                {
                    var (di, dj, dk) = Step(side);
                    var (i, j, k) = (cell.I + di, cell.J + dj, cell.K + dk);
                    if (this[i, j, k] == Empty || piece[Offset(i, j, k)] != Empty) continue;
                    piece[Offset(i, j, k)] = piece[start];
                    pending.Push((i, j, k));
                }
            }
        }

        return Enumerable.Range(0, Count(2)).SelectMany(slice => Merge(2, slice, (i, j, k) => piece[Offset(i, j, k)]));
    }

    private static (int, int, int) Step(Side side) =>
        (side.Axis == 0 ? side.Outward : 0, side.Axis == 1 ? side.Outward : 0, side.Axis == 2 ? side.Outward : 0);

    private int IndexOf(int axis, double edge) => Array.BinarySearch(Edges[axis], edge);

    private int Offset(int i, int j, int k) => (k * Count(1) + j) * Count(0) + i;

    /// <summary>Greedy rectangles of equal label in one slice across an axis.</summary>
    private List<(Box Box, int Label)> Merge(int axis, int slice, Func<int, int, int, int> labelOf)
    {
        int first = axis == 0 ? 1 : 0, second = axis == 2 ? 1 : 2, width = Count(first), height = Count(second);
        int[] plane = new int[width * height];
        for (int n = 0; n < plane.Length; n++)
        {
            int u = n % width, v = n / width;
            plane[n] = axis == 0 ? labelOf(slice, u, v) : axis == 1 ? labelOf(u, slice, v) : labelOf(u, v, slice);
        }

        var found = new List<(Box, int)>();
        for (int n = 0; n < plane.Length; n++)
        {
            int label = plane[n], u = n % width, v = n / width, across = 1, up = 1;
            if (label == Empty) continue;
            while (u + across < width && plane[n + across] == label) across++;
            while (v + up < height && !plane.AsSpan(n + up * width, across).ContainsAnyExcept(label)) up++;
            for (int row = 0; row < up; row++) plane.AsSpan(n + row * width, across).Fill(Empty);
            Interval Span(int a, int from, int count) => new(Edges[a][from], Edges[a][from + count]);
            found.Add((default(Box).With(axis, Span(axis, slice, 1)).With(first, Span(first, u, across)).With(second, Span(second, v, up)), label));
        }

        return found;
    }
}
