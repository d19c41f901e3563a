using System.Text.Json;
using VmlfnSweep.Results.Analysis;
using VmlfnSweep.Studies;

namespace VmlfnSweep.Results.Storage;

/// <summary>One study's Parquet files as bytes, the same in a folder and in a cluster's store.</summary>
internal sealed class RunFiles(Study study, string hash)
{
    public const string Scan = "scan.parquet";
    public const string Sensitivity = "sensitivity.parquet";
    public const string Pareto = "pareto.parquet";
    public const string HashKey = "vmlfn.study_hash";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public Task<byte[]> WriteRowsAsync(IReadOnlyList<ResultRow> rows) => ResultFiles.ColumnsOf(study, rows).ToBytesAsync(Metadata());

    public Task<byte[]> WriteScanAsync(IReadOnlyList<ScanRow> rows) => ResultFiles.ColumnsOf(rows).ToBytesAsync(Metadata());

    /// <summary>The files that the findings fill, by name.</summary>
    public async Task<Dictionary<string, byte[]>> WriteFindingsAsync(Findings findings)
    {
        var files = new Dictionary<string, byte[]>();
        if (findings.Sensitivities.Length > 0) files[Sensitivity] = await ResultFiles.ColumnsOf(findings.Sensitivities).ToBytesAsync(Metadata());
        if (findings.Front is { } front) files[Pareto] = await ResultFiles.ColumnsOf(study, front).ToBytesAsync(Metadata());
        return files;
    }

    /// <param name="name">What to call it if it is damaged.</param>
    public Task<List<ResultRow>> ReadRowsAsync(byte[] bytes, string name) => StoredColumns.ReadAsync(bytes, name, hash, file => ResultFiles.ReadRowsAsync(file, study));

    public Task<List<ScanRow>> ReadScanAsync(byte[] bytes, string name) => StoredColumns.ReadAsync(bytes, name, hash, ResultFiles.ReadScanAsync);

    public Task<List<SensitivityRow>> ReadSensitivitiesAsync(byte[] bytes, string name) => StoredColumns.ReadAsync(bytes, name, hash, ResultFiles.ReadSensitivitiesAsync);

    public Task<List<ParetoRow>> ReadFrontAsync(byte[] bytes, string name) => StoredColumns.ReadAsync(bytes, name, hash, file => ResultFiles.ReadFrontAsync(file, study));

    private Dictionary<string, string> Metadata() => new()
    {
        ["vmlfn.format_version"] = $"{RunManifest.CurrentFormat}",
        ["vmlfn.program_version"] = RunManifest.ThisProgram,
        ["vmlfn.study"] = study.Name,
        [HashKey] = hash,
        ["vmlfn.length_unit"] = study.LengthUnit,
        ["vmlfn.units"] = JsonSerializer.Serialize(
            study.Outputs.Where(output => output.Unit is not null).Append(new("solve_seconds", "s")).ToDictionary(output => output.Name, output => output.Unit!), Indented),
    };
}
