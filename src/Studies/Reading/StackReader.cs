using VmlfnSweep.Solver;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Solver.Model;
using VmlfnSweep.Studies.Input;
using VmlfnSweep.Studies.Yaml;

namespace VmlfnSweep.Studies.Reading;

/// <summary>A layer or a block. A layer with no footprint has the box around its blocks, or none.</summary>
internal sealed record Part(string? Name, Section Section, Box? Box, Interval Z);

/// <summary>The geometry of a design. Without cells it held a mistake, and only its names can be trusted.</summary>
internal sealed record Stack(IReadOnlyList<Part> Layers, IReadOnlyList<Part> Blocks, CellGrid? Cells, IReadOnlyList<Solid> Solids)
{
    public IEnumerable<Part> Parts => Layers.Concat(Blocks);
}

/// <summary>Reads `layers` into disjoint solids.</summary>
internal sealed class StackReader(Equation equation, MaterialReader materials, EdgeReader edges, NumberReader numbers)
{
    private static readonly string[] LayerKeys = ["name", "thickness", "x", "y", "material", "blocks", .. LoadReader.Keys];
    private static readonly string[] BlockKeys = ["name", "x", "y", "material", .. LoadReader.Keys];

    private readonly Diagnostics diagnostics = numbers.Diagnostics;
    private readonly List<Part> layers = [];
    private readonly List<Part> blocks = [];
    private readonly List<(Box Box, int Label)> painted = [];
    private readonly Dictionary<Material, int> labels = [];
    private bool isWhole = true;

    public Stack Read(Section study)
    {
        if (study.Required("layers", "List them from the bottom up.") is { } list && study.List("layers").Count == 0 && list is not MapNode)
        {
            diagnostics.Error(list.At, "layers is empty. List at least one, from the bottom up.");
        }

        double start = (numbers.Number(study, "z_start", Bounds.Any) ?? 0) * numbers.LengthUnit;
        foreach (Node node in study.List("layers")) ReadLayer(node, layers.LastOrDefault()?.Z.Hi ?? start);
        if (isWhole && layers.Count > 0 && painted.Count == 0) diagnostics.Error(layers[0].Section.At, "the stack is empty. Give a layer x, y and a material.");
        if (!isWhole || painted.Count == 0) return new(layers, blocks, null, []);
        try
        {
            var cells = new CellGrid(painted);
            Material[] byLabel = [.. labels.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
            return new(layers, blocks, cells, [.. cells.Boxes().Select(found => new Solid(found.Box, byLabel[found.Label]))]);
        }
        catch (SolveException error)
        {
            throw new InputException(study["layers"]!.At, error.Message);
        }
    }

    private Section Open(Node node, string kind, int number, string[] keys) => Section.Of(
        node, (node as MapNode)?["name"] is Scalar name ? $"{kind} {Diagnostics.Quote(name.Text)}" : $"{kind} {number}", keys, diagnostics);

    private void ReadLayer(Node node, double bottom)
    {
        Section section = Open(node, "layer", layers.Count + 1, LayerKeys);
        string? name = section.Text("name");
        if (name is not null && layers.Exists(layer => layer.Name == name)) diagnostics.Error(section["name"]!.At, $"two layers are named {Diagnostics.Quote(name)}. Rename one.");

        section.Required("thickness");
        double? thickness = numbers.Number(section, "thickness", Bounds.Positive);
        var z = new Interval(bottom, bottom + (thickness ?? 1) * numbers.LengthUnit);
        bool isDistinct = z.Length > 1e-12 * Math.Abs(z.Hi);
        if (!isDistinct) diagnostics.Error(section.At, $"{section.What} is too thin to tell from rounding. Thicken it or leave it out.");
        isWhole &= thickness is not null && isDistinct && !section.HasUnknownKey;

        Box? box = null;
        if ((section["x"] ?? section["y"] ?? section["material"]) is not null)
        {
            box = ReadPart(section, z);
            if (equation != Equation.Helmholtz) isWhole &= section.Required("material", "Name one, or remove x and y to leave the layer empty but for its blocks.") is not null;
        }

        int first = blocks.Count;
        foreach (Node item in section.List("blocks"))
        {
            if (blocks.Count == Limits.Blocks) throw new InputException(item.At, $"there are more than {Limits.Blocks:N0} blocks. Use a power_map for fine detail.");
            Section block = Open(item, "block", blocks.Count - first + 1, BlockKeys);
            blocks.Add(new(block.Text("name"), block, ReadPart(block, z), z));
            isWhole &= !block.HasUnknownKey;
        }

        Box[] inside = [.. blocks.Skip(first).Select(block => block.Box).OfType<Box>()];
        layers.Add(new(name, section, box ?? (inside.Length > 0 ? Box.Around(inside) : null), z));
    }

    private Box? ReadPart(Section section, Interval z)
    {
        Array.ForEach(["x", "y"], key => section.Required(key, $"Give its extent as {key}: [low, high]."));
        Box? box = (edges.Read(section, 0), edges.Read(section, 1)) is ({ } x, { } y) ? new Box(x, y, z) : null;
        Material? material = section.Text("material") is { } name ? materials.Use(name, section, box) : equation == Equation.Helmholtz ? new() : null;
        isWhole &= box is not null;
        if (box is { } solid && material is not null)
        {
            labels.TryAdd(material, labels.Count);
            painted.Add((solid, labels[material]));
        }

        return box;
    }
}
