using System.Buffers.Binary;
using System.Security.Cryptography;
using Parquet;
using Parquet.Schema;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Results.Storage;

/// <summary>Reads back a file that <see cref="ParquetColumns{TRow}"/> wrote.</summary>
internal sealed class StoredColumns(ParquetReader reader, ParquetRowGroupReader group)
{
    /// <summary>Of all that comes before the footer. A changed bit in a Parquet page is otherwise read as another number. The first files of format 1 have none.</summary>
    public const string ChecksumKey = "vmlfn.checksum";

    public int Count => (int)group.RowCount;

    public static string ChecksumOf(ReadOnlySpan<byte> pages) => Convert.ToHexStringLower(SHA256.HashData(pages), 0, 16);

    /// <summary>Refuses, by name, a file that is damaged or that belongs to another study.</summary>
    public static async Task<T> ReadAsync<T>(byte[] contents, string path, string studyHash, Func<StoredColumns, Task<T>> read)
    {
        using var bytes = new MemoryStream(contents);
        try
        {
            await using ParquetReader reader = await ParquetReader.CreateAsync(bytes);
            if (reader.RowGroupCount != 1 || reader.CustomMetadata.GetValueOrDefault(RunFiles.HashKey) != studyHash)
            {
                throw new InputException(new Location(path), "this file was not written by this run. Move it out of the folder.");
            }

            // The file ends with its footer, the footer's length and four letters.
            int pages = contents.Length - 8 - BinaryPrimitives.ReadInt32LittleEndian(contents.AsSpan(^8));
            if (reader.CustomMetadata.GetValueOrDefault(ChecksumKey) is { } sum && sum != ChecksumOf(contents.AsSpan(0, pages))) throw new InvalidDataException("its checksum is wrong");
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
            return await read(new(reader, group));
        }
        catch (Exception error) when (error is not InputException)
        {
            // A damaged file makes the library throw exceptions of many kinds.
            throw new InputException(new Location(path), $"this file is damaged ({error.Message}). Delete it and run again, and its rows are computed anew.");
        }
    }

    public async Task<T[]> RequiredAsync<T>(string name) where T : struct
    {
        var values = new T[Count];
        await group.ReadAsync(Field(name), values.AsMemory());
        return values;
    }

    public async Task<T?[]> OptionalAsync<T>(string name) where T : struct
    {
        var values = new T?[Count];
        await group.ReadAsync(Field(name), values.AsMemory());
        return values;
    }

    public async Task<string?[]> TextAsync(string name)
    {
        string?[] values = new string?[Count];
        await group.ReadAsync(Field(name), values.AsMemory());
        return values;
    }

    private DataField Field(string name) => reader.Schema.DataFields.First(field => field.Name == name);
}
