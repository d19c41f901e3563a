using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace VmlfnSweep.Results.Storage;

/// <summary>A list of arrays in JSON, each rounded to singles and written as the Base64 of their bytes.</summary>
internal sealed class PackedSingles : JsonConverter<double[][]>
{
    public override double[][] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var arrays = new List<double[]>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            Span<float> singles = MemoryMarshal.Cast<byte, float>(reader.GetBytesFromBase64().AsSpan());
            double[] values = new double[singles.Length];
            for (int n = 0; n < values.Length; n++) values[n] = singles[n];
            arrays.Add(values);
        }

        return [.. arrays];
    }

    public override void Write(Utf8JsonWriter writer, double[][] value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (double[] values in value)
        {
            float[] singles = new float[values.Length];
            for (int n = 0; n < values.Length; n++) singles[n] = (float)values[n];
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(singles.AsSpan()));
            writer.Flush();
        }

        writer.WriteEndArray();
    }
}
