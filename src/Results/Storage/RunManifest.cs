using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using VmlfnSweep.Solver.Surrogates;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Results.Storage;

/// <summary>run.json: what was run, by what, and how far it got.</summary>
internal sealed partial record RunManifest(int FormatVersion, string Study, string StudyHash, long Designs)
{
    /// <summary>Format 2 has the columns NAME_error, which a program of format 1 would leave out of the parts that it adds.</summary>
    public const int CurrentFormat = 2;

    public static string ThisProgram { get; } = typeof(RunManifest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public string? ProgramVersion { get; init; }

    public string? Source { get; init; }

    public string[]? Settings { get; init; }

    public DateTimeOffset Started { get; init; }

    /// <summary>Null until every design has its row.</summary>
    [JsonRequired]
    public DateTimeOffset? Finished { get; init; }

    public long? Failed { get; init; }

    public long? Inaccurate { get; init; }

    [JsonRequired]
    public SurrogateCheck? SurrogateCheck { get; init; }

    /// <summary>Its id on the cluster that it was submitted to or fetched from.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ClusterRun { get; init; }

    public static RunManifest Read(string path)
    {
        try
        {
            byte[] bytes = InputFile.Read(path);
            using var document = JsonDocument.Parse(bytes);
            if (document.RootElement.GetProperty("format_version").GetInt32() is > CurrentFormat and var format)
            {
                throw new InputException(new Location(path), $"this run has format {format}, and this program reads up to {CurrentFormat}. Use a newer vmlfn.");
            }

            return JsonSerializer.Deserialize(bytes, Json.Default.RunManifest)!;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(new Location(path), "this file is damaged, or was not written by vmlfn. Choose another folder.");
        }
    }

    public void Write(string path) => AtomicFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(this, Json.Default.RunManifest));

    [JsonSourceGenerationOptions(WriteIndented = true, PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(RunManifest))]
    private sealed partial class Json : JsonSerializerContext;
}
