using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Physics;

namespace VmlfnSweep.Solver.Layered.Meshes;

/// <summary>A place near which intervals must be about this short. They may grow fourfold with each step away from it.</summary>
internal readonly record struct Focus(int Axis, double At, double Size);

/// <summary>What a form's geometry asks of any mesh: where to cut, where the field may be singular, and where heat is squeezed.</summary>
internal sealed class Skeleton
{
    private readonly Box bounds;
    private readonly HashSet<double>[] sharp = [[], [], []];

    public Skeleton(WeakForm form, double[][]? cuts = null)
    {
        bounds = form.Bounds;
        Box[] faces = [.. form.Stiffness.Select(term => term.Region).Where(region => region.IsFace), .. form.Fixed.Select(patch => patch.Region)];
        Box[] all = [.. form.Body, .. faces];
        Edges = [.. Enumerable.Range(0, 3).Select(axis => all.SelectMany(box => new[] { box[axis].Lo, box[axis].Hi }).Concat(cuts?[axis] ?? []).Distinct().Order().ToArray())];
        foreach (Box box in all) MarkSharp(box, form);

        Term[] diffusion = [.. form.Stiffness.Where(term => term.Test is { Component: 0, Axis: not null } && term.Test == term.Trial)];
        var sizes = diffusion.ToDictionary(term => (term.Region, term.Test.Axis), term => term.Coefficient.Sample(term.Region).Average());
        Conductivities = [.. form.Body.Select(box => (box, sizes[(box, 0)], sizes[(box, 1)], sizes[(box, 2)]))];

        ErrorWeights = new(form, Conductivities);
        Foci = [.. Contacts().Concat(faces.GroupBy(face => (face.X.IsPoint ? face.X : default, face.Y.IsPoint ? face.Y : default, face.Z)).SelectMany(Islands)).SelectMany(FociOf).Distinct()];
        double wavenumber = form.Stiffness.Where(term => term.Test.IsValue && !term.Region.IsFace)
            .Select(term => Math.Sqrt(Math.Max(0, -term.Coefficient.Sample(term.Region).Min()) / Enumerable.Range(0, 3).Min(axis => sizes[(term.Region, axis)]))).DefaultIfEmpty().Max();
        HasVaryingData = wavenumber > 0 || form.Loads.Any(load => load.Coefficient.Shape is { IsReusable: true } and not Shapes.TileMap)
            || form.Stiffness.Any(term => term.Coefficient.Shape is not null) || form.Fixed.Any(patch => patch.Value.Shape is not null);
        LongestInterval = Math.PI / wavenumber;
    }

    /// <summary>The edges of materials and boundary patches along each axis.</summary>
    public double[][] Edges { get; }

    public ErrorWeights ErrorWeights { get; }

    public IReadOnlyList<Focus> Foci { get; }

    public IReadOnlyList<(Box Box, double X, double Y, double Z)> Conductivities { get; }

    /// <summary>Half a wavelength, or infinite if there is no wave.</summary>
    public double LongestInterval { get; }

    /// <summary>Whether an expression or a wave shapes the field within the intervals.</summary>
    public bool HasVaryingData { get; }

    public bool IsSharp(int axis, double edge) => sharp[axis].Contains(edge);

    /// <summary>The edges of a small rectangle that heat must pass through, and its own plane.</summary>
    public IEnumerable<Focus> FociOf(Box face)
    {
        double size = Enumerable.Range(0, 3).Where(axis => !face[axis].IsPoint && face[axis] != bounds[axis]).Select(axis => face[axis].Length).DefaultIfEmpty().Min();
        return from axis in Enumerable.Range(0, 3)
               from at in new[] { face[axis].Lo, face[axis].Hi }
               where size > 0 && (face[axis].IsPoint || (at != bounds[axis].Lo && at != bounds[axis].Hi))
               select new Focus(axis, at, size);
    }

    /// <summary>The boxes around groups of boxes that touch.</summary>
    private static List<Box> Islands(IEnumerable<Box> boxes)
    {
        var islands = new List<List<Box>>();
        foreach (Box box in boxes)
        {
            List<List<Box>> touched = islands.FindAll(island => island.Exists(other => Touch(box, other)));
            islands.RemoveAll(touched.Contains);
            islands.Add([box, .. touched.SelectMany(island => island)]);
        }

        return [.. islands.Select(Box.Around)];
    }

    private static bool Touch(Box a, Box b) => a.X.Lo <= b.X.Hi && b.X.Lo <= a.X.Hi && a.Y.Lo <= b.Y.Hi && b.Y.Lo <= a.Y.Hi && a.Z.Lo <= b.Z.Hi && b.Z.Lo <= a.Z.Hi;

    /// <summary>Where islands of one material meet those of the next layer. A slit of poor conductor carries no heat, and is no contact.</summary>
    private IEnumerable<Box> Contacts()
    {
        List<Box>[] layers = [.. Conductivities.GroupBy(solid => solid.Box.Z).OrderBy(layer => layer.Key.Lo).Select(layer =>
        {
            double best = layer.Max(solid => solid.Z);
            return layer.GroupBy(solid => solid.Z, solid => solid.Box).SelectMany(material => Islands(material)
                .Where(island => material.Key == best || !layer.Any(solid => solid.Z > material.Key && Touch(solid.Box, island)))).ToList();
        })];
        return layers.Zip(layers.Skip(1)).SelectMany(pair =>
            pair.First.SelectMany(below => pair.Second.Select(above => below.FaceOn(new(2, true)).Within(above)).OfType<Box>()));
    }

    /// <summary>Edges inside the footprint are sharp. One on its rim is so only where layers meet a free or cooled side.</summary>
    private void MarkSharp(Box box, WeakForm form)
    {
        bool isLayered = form.Body.Count > 1;
        for (int axis = 0; axis < 2; axis++)
        {
            foreach (double edge in (double[])[box[axis].Lo, box[axis].Hi])
            {
                bool onRim = edge == bounds[axis].Lo || edge == bounds[axis].Hi;
                if (onRim && !(box[axis].IsPoint || (form.IsFree && isLayered))) continue;
                sharp[axis].Add(edge);
                sharp[2].UnionWith([box.Z.Lo, box.Z.Hi]);
            }
        }
    }
}
