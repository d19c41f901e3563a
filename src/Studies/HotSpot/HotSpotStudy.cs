using System.Text.Json;
using VmlfnSweep.Solver.Geometry;
using VmlfnSweep.Studies.Expressions;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.HotSpot;

/// <summary>Writes a HotSpot model as a study for people to read and edit: in mm, with the package settings as parameters under HotSpot's names.</summary>
internal sealed class HotSpotStudy
{
    // A layer that conducts nothing sideways would make the temperature jump at the edge of a block.
    private const string NoLateralShare = "1e-4";

    private readonly HotSpotModel model;
    private readonly List<string> parameters = ["power_scale: {default: 1, min: 0.5, max: 1.5}"];
    private readonly Dictionary<string, string> materials = [];
    private readonly List<string> layers = [];
    private readonly List<string> boundaries = [];
    private readonly List<string> outputs = ["t_max: {max: temperature}"];
    private readonly List<string> assumptions = [];
    private string? start;

    public HotSpotStudy(HotSpotModel model)
    {
        this.model = model;
        assumptions.Add($"Each block's power is the mean of the trace's {model.Power.Rows:N0} rows, {model.Power.Watts.Sum(layer => layer.Sum()):G6} W in all, for a steady state.");
        assumptions.Add("Power is spread through the thickness of its layer. HotSpot puts it on the face away from the sink, which runs hotter by q·t/2k.");
        assumptions.Add("The sink is a solid slab cooled on its far face, every other surface is insulated, and a gap in a floorplan is the layer's own material.");
        if (model.HasBlockMaterials)
        {
            assumptions.Add(model.IsDetailed
                ? "Blocks keep their own resistivities, as with -detailed_3D on. Pass -detailed_3D off to ignore them."
                : "The blocks' own resistivities are ignored, because of -detailed_3D off.");
        }

        Parameter("ambient", model.Settings.Number("ambient"), "K");
        if (model.HasSecondaryPath) AddSecondaryPath();
        foreach (var (number, layer) in model.Layers.Index()) AddDieLayer(number, layer);
        foreach (string part in (string[])["spreader", "sink"])
        {
            materials[part] = Parameter($"k_{part}", model.Conductivity(part), "W/(m·K)");
            AddSquare(part, Length($"t_{part}", isSwept: true), Length($"s_{part}"));
        }

        Cool("top", Parameter("r_convec", model.Settings.Number("r_convec"), "K/W", isSwept: true), "s_sink");
    }

    public IReadOnlyList<string> Assumptions => assumptions;

    public string Text(string name) => string.Join('\n', (string[])
    [
        "# Imported from HotSpot. Assumptions:",
        .. assumptions.Select(assumption => $"# - {assumption}"),
        $"version: {StudyVersion.Latest.Number}",
        $"name: {Quoted(name)}",
        "physics: heat",
        "length_unit: mm",
        .. start is null ? (string[])[] : [$"z_start: {start}"],
        .. Section("parameters", parameters),
        .. Section("materials", materials.Select(pair => $"{pair.Key}: {{conductivity: {pair.Value}}}")),
        .. Section("layers", layers),
        .. Section("boundaries", boundaries),
        .. Section("outputs", outputs),
        "# To vary the parameters that have a range, remove the # below.",
        "# sweep: {sampler: sobol, points: 64}",
        "",
    ]);

    private static IEnumerable<string> Section(string key, IEnumerable<string> lines) => lines.Select(line => "  " + line).Prepend(key + ":");

    private static string Quoted(string name) => ExpressionParser.IsName(name) && name != "null" ? name : $"\"{JsonEncodedText.Encode(Diagnostics.Printable(name))}\"";

    private static string Format(double value) => $"{double.Parse($"{value:G10}", System.Globalization.CultureInfo.InvariantCulture)}".Replace('E', 'e');

    private static string Millimetres(double metres) => Format(Math.Round(metres * 1e3, 9) + 0.0);

    /// <summary>Layers may differ in outline by a micron; all get that of layer 0.</summary>
    private static string Span(Interval span, double own, double die) =>
        $"[{Millimetres(span.Lo)}, {Millimetres(span.Hi >= own * (1 - 1e-9) || span.Hi > die ? die : span.Hi)}]";

    private string Parameter(string name, double value, string unit, bool isSwept = false)
    {
        string range = isSwept ? $", min: {Format(value / 2)}, max: {Format(value * 2)}, scale: log" : "";
        parameters.Add($"{name}: {{default: {Format(value)}{range}}}  # {unit}");
        return name;
    }

    private string Length(string key, bool isSwept = false) => Parameter(key, model.Settings.Number(key) * 1e3, "mm", isSwept);

    private string DieFootprint => $"x: [0, {Millimetres(model.Width)}], y: [0, {Millimetres(model.Height)}]";

    private void AddSquare(string name, string thickness, string side)
    {
        string Centred(double die) => $"[{Millimetres(die / 2)} - {side}/2, {Millimetres(die / 2)} + {side}/2]";
        layers.Add($"- {{name: {name}, thickness: {thickness}, x: {Centred(model.Width)}, y: {Centred(model.Height)}, material: {name}}}");
    }

    private void Cool(string face, string resistance, string side) => boundaries.Add($"- {{face: {face}, convection: 1 / ({resistance} * ({side}/1000)^2), ambient: ambient}}");

    /// <summary>Board, solder and substrate, and without a layer file the C4 bumps and metal, with HotSpot's built-in conductivities.</summary>
    private void AddSecondaryPath()
    {
        (string Name, string Key, double Conductivity)[] parts = [("pcb", "pcb", 3), ("solder", "solder", 16.7), ("substrate", "sub", 2), ("c4", "c4", 1.25), ("metal", "metal", 400)];
        if (model.HasLayerFile) parts = parts[..3];
        foreach (var (name, key, conductivity) in parts)
        {
            materials[name] = Format(conductivity);
            if (key is "c4" or "metal") layers.Add($"- {{name: {name}, thickness: {Length($"t_{key}")}, {DieFootprint}, material: {name}}}");
            else AddSquare(name, Length($"t_{key}"), Length($"s_{key}"));
        }

        start = $"-({string.Join(" + ", parts.Select(part => $"t_{part.Key}"))})";
        Cool("bottom", Parameter("r_convec_sec", model.Settings.Number("r_convec_sec"), "K/W", isSwept: true), "s_pcb");
        assumptions.Add("The secondary heat path lies below z = 0, and its board is cooled on the underside.");
    }

    private void AddDieLayer(int number, DieLayer layer)
    {
        string name = model.HasLayerFile ? $"layer{number}" : number == 0 ? "chip" : "interface";
        bool isSwept = name == "interface";
        string thickness = Parameter($"t_{name}", layer.Thickness * 1e3, "mm", isSwept), k = Parameter($"k_{name}", layer.Conductivity, "W/(m·K)", isSwept);
        bool conductsAcross = layer.ConductsAcross || model.IsDetailed;
        materials[name] = conductsAcross ? k : $"[{NoLateralShare}*{k}, {NoLateralShare}*{k}, {k}]";
        if (!layer.ConductsAcross)
        {
            assumptions.Add(conductsAcross
                ? $"Layer {number} conducts sideways although its file says N, as it does in HotSpot with -detailed_3D on."
                : $"Layer {number} has no lateral conduction in HotSpot. Here it keeps {NoLateralShare} of it.");
        }

        var blocks = new List<string>();
        foreach (var (unit, watts) in layer.Floorplan.Units.Zip(model.Power.Watts[number]))
        {
            string? material = model.IsDetailed && unit.Conductivity is { } own ? $"k{own:G6}".Replace('.', '_').Replace("+", "", StringComparison.Ordinal) : null;
            if (material is not null) materials[material] = Format(unit.Conductivity!.Value);
            if (material is null && !layer.IsPowered) continue;
            blocks.Add(
                $"    - {{name: {Quoted(unit.Name)}, x: {Span(unit.X, layer.Floorplan.Width, model.Width)}, y: {Span(unit.Y, layer.Floorplan.Height, model.Height)}" +
                $"{(material is null ? "" : $", material: {material}")}{(watts == 0 ? "" : $", power: {Format(watts)} * power_scale")}}}");
        }

        if (layer.IsPowered && model.HasLayerFile) outputs.Add($"t_max_{name}: {{max: temperature, in: {name}}}");
        if (blocks.Count == 0) layers.Add($"- {{name: {name}, thickness: {thickness}, {DieFootprint}, material: {name}}}");
        else layers.AddRange([$"- name: {name}", $"  thickness: {thickness}", $"  x: [0, {Millimetres(model.Width)}]", $"  y: [0, {Millimetres(model.Height)}]", $"  material: {name}", "  blocks:", .. blocks]);
    }
}
