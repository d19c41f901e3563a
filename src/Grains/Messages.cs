using System.Text.Json;
using System.Text.Json.Serialization;
using VmlfnSweep.Results.Storage;

namespace VmlfnSweep.Grains;

/// <summary>The projects below Grains know nothing of Orleans, so their records travel as JSON, which keeps every bit of a double.</summary>
internal static class Messages
{
    public static JsonSerializerOptions Json { get; } = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new PackedDoubles() },
    };
}
