using System.Globalization;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.HotSpot;

/// <summary>HotSpot's flags over its config file over its built-in values. Keys ignore case, and the first occurrence wins.</summary>
internal sealed class HotSpotSettings
{
    private static readonly Dictionary<string, double> BuiltIn = """
        t_chip 150e-6 k_chip 100 t_interface 20e-6 k_interface 4 s_spreader 0.03 t_spreader 1e-3 k_spreader 400
        s_sink 0.06 t_sink 6.9e-3 k_sink 400 r_convec 0.1 ambient 318.15
        t_metal 10e-6 t_c4 1e-4 s_sub 0.021 t_sub 1e-3 s_solder 0.021 t_solder 0.94e-3 s_pcb 0.1 t_pcb 2e-3 r_convec_sec 1
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Chunk(2).ToDictionary(pair => pair[0], pair => double.Parse(pair[1], CultureInfo.InvariantCulture));

    private static readonly string[] Used = """
        c f p grid_layer_file materials_file detailed_3d model_secondary model_type leakage_used package_model_used use_microchannels
        use_microfluidic_cooling material_chip material_interface material_spreader material_sink
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    // These steer HotSpot's own mesh, its transient run or its output files.
    private static readonly string[] Irrelevant = """
        p_chip p_interface p_spreader p_sink c_convec c_convec_sec grid_rows grid_cols grid_map_mode steady_file grid_steady_file
        grid_transient_file init_file init_temp sampling_intvl base_proc_freq dtm_used thermal_threshold block_omit_lateral
        leakage_mode package_config_file n_metal n_c4 s_c4
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static readonly string[] CommandLineOnly = ["c", "f", "p", "materials_file", "detailed_3d"];

    private readonly Dictionary<string, (string Text, Location At)> values = [];

    public HotSpotSettings(IReadOnlyList<string> flags, Diagnostics diagnostics)
    {
        foreach (string[] pair in flags.Chunk(2))
        {
            var at = new Location(Diagnostics.Printable(pair[0]));
            if (pair is not [['-', _, ..] flag, var text]) throw new InputException(at, "HotSpot's flags come in pairs, such as -c hotspot.config or -r_convec 0.2.");
            if (!values.TryAdd(KeyOf(flag), (text, at))) diagnostics.Warn(at, "this flag is given twice. As in HotSpot, the first counts.");
        }

        string[] given = [.. values.Keys];
        var known = new HashSet<string>([.. BuiltIn.Keys, .. Used, .. Irrelevant]);
        foreach (var (at, fields) in Text("c") is { } path ? new HotSpotFile(path, null, diagnostics).Lines : [])
        {
            if (fields is not [['-', _, ..] flag, var text, ..]) throw new InputException(at, "a line of a config file is -key value.");
            known.Add(KeyOf(flag));
            if (!CommandLineOnly.Contains(KeyOf(flag))) values.TryAdd(KeyOf(flag), (text, at));
        }

        foreach (string key in given.Where(key => !known.Contains(key))) diagnostics.Error(At(key), $"HotSpot has no such setting. {Diagnostics.Mend(key, [.. BuiltIn.Keys, .. Used])}");
    }

    public string? Text(string key) => values.TryGetValue(key, out var value) && value.Text != "(null)" ? value.Text : null;

    public Location At(string key) => values.TryGetValue(key, out var value) ? value.At : new($"-{key}");

    /// <summary>Null if it is not set.</summary>
    public bool? Switch(string key) => Text(key)?.ToLowerInvariant() switch
    {
        null => null,
        "0" or "off" => false,
        "1" or "on" => true,
        var other => throw new InputException(At(key), $"{key} is {Diagnostics.Quote(other)}, but must be 0 or 1 (off or on)."),
    };

    /// <summary>In SI units.</summary>
    public double Number(string key)
    {
        if (Text(key) is not { } text) return BuiltIn[key];
        var cells = new NumberCells();
        double value = cells.Read(text, At(key), key);
        cells.CheckDecimalMarks();
        return value > 0 ? value : throw new InputException(At(key), $"{key} is {text}, but must be greater than 0.");
    }

    /// <summary>HotSpot finds a file from the working folder. One named inside another is also sought in that file's folder and above it.</summary>
    public static string Find(string path, Location namedAt)
    {
        path = path.Replace('\\', Path.DirectorySeparatorChar);
        if (namedAt.Line == 0) return path;
        string near = Path.GetDirectoryName(namedAt.File) ?? "";
        var candidates = new List<string> { Path.Combine(near, path), path };
        for (DirectoryInfo? above = new FileInfo(namedAt.File).Directory?.Parent; above is not null; above = above.Parent) candidates.Add(Path.Combine(above.FullName, path));
        return candidates.Append(Path.Combine(near, Path.GetFileName(path))).FirstOrDefault(File.Exists) ?? candidates[0];
    }

    private static string KeyOf(string flag) => flag.TrimStart('-').ToLowerInvariant();
}
