using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.HotSpot;

/// <summary>The physical problem that a set of HotSpot's files describes.</summary>
internal sealed class HotSpotModel
{
    private static readonly (string Key, string What)[] Unsupported =
    [
        ("leakage_used", "leakage, which makes power depend on temperature. Add it to the power trace and pass -leakage_used 0"),
        ("use_microchannels", "microchannels: vmlfn solves conduction, not flowing coolant"),
        ("use_microfluidic_cooling", "microchannels: vmlfn solves conduction, not flowing coolant"),
        ("package_model_used", "HotSpot's fin and fan model. Pass -package_model_used 0 and the resistance that it gives as -r_convec"),
    ];

    private readonly MaterialsFile materials;
    private readonly Diagnostics diagnostics;

    public HotSpotModel(IReadOnlyList<string> flags, Diagnostics diagnostics)
    {
        this.diagnostics = diagnostics;
        Settings = new(flags, diagnostics);
        foreach (var (key, what) in Unsupported.Where(pair => Settings.Switch(pair.Key) == true)) diagnostics.Error(Settings.At(key), $"{key} is on, but this cannot model {what}.");
        if (Settings.Text("p") is null) diagnostics.Error(new("-p"), "name the power trace, as in -p gcc.ptrace.");
        if ((Settings.Text("f") ?? Settings.Text("grid_layer_file")) is null) diagnostics.Error(new("-f"), "name the floorplan with -f, or a layer file with -grid_layer_file.");
        diagnostics.ThrowIfAny();

        materials = new(Open("materials_file"));
        if (Open("grid_layer_file") is { } layerFile)
        {
            (Layers, HasLayerFile) = (LayerFile.Read(layerFile, materials, diagnostics), true);
            if (Settings.Text("f") is not null) diagnostics.Warn(Settings.At("f"), "the layer file names the floorplans, so as in HotSpot this one is not used.");
        }
        else
        {
            var floorplan = Floorplan.Read(Open("f")!);
            Layers = [new(Settings.Number("t_chip"), Conductivity("chip"), floorplan, true), new(Settings.Number("t_interface"), Conductivity("interface"), floorplan with { Units = [] }, false)];
        }

        (Width, Height) = (Layers[0].Floorplan.Width, Layers[0].Floorplan.Height);
        Power = PowerTrace.Read(Open("p")!, Layers, diagnostics);
        foreach (string key in ((string[])["s_spreader", "s_sink"]).Where(key => Settings.Number(key) < Math.Max(Width, Height) * (1 - 1e-9)))
        {
            diagnostics.Error(Settings.At(key), $"{key} is {Settings.Number(key) * 1e3:G6} mm, but the die is {Width * 1e3:G6} x {Height * 1e3:G6} mm. Enlarge it, or check that the floorplan is in metres.");
        }

        diagnostics.ThrowIfAny();
    }

    public HotSpotSettings Settings { get; }

    public IReadOnlyList<DieLayer> Layers { get; }

    public bool HasLayerFile { get; }

    public PowerTrace Power { get; }

    public double Width { get; }

    public double Height { get; }

    public bool HasBlockMaterials => Layers.Any(layer => layer.Floorplan.Units.Any(unit => unit.Conductivity is not null));

    /// <summary>The files do not say whether -detailed_3D was meant, so it is assumed if any block has a material.</summary>
    public bool IsDetailed => Settings.Switch("detailed_3d") ?? HasBlockMaterials;

    public bool HasSecondaryPath => Settings.Switch("model_secondary") == true;

    /// <summary>Of the chip, interface, spreader or sink. A named material beats a number, wherever each was given.</summary>
    public double Conductivity(string part)
    {
        if (Settings.Text($"material_{part}") is not { } name) return Settings.Number($"k_{part}");
        if (Settings.Text($"k_{part}") is not null && Settings.At($"k_{part}").Line == 0)
        {
            diagnostics.Warn(Settings.At($"k_{part}"), $"as in HotSpot, material_{part} ({name}) overrides this. To use it, also pass -material_{part} '(null)'.");
        }

        return materials.ConductivityOf(name, Settings.At($"material_{part}"));
    }

    private HotSpotFile? Open(string key) =>
        Settings.Text(key) is { } path ? new(HotSpotSettings.Find(path, Settings.At(key)), Settings.At(key).Line == 0 ? null : Settings.At(key), diagnostics) : null;
}
