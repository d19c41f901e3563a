using Parquet;
using Parquet.Schema;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Results.Storage;

/// <summary>A table on its way to a Parquet file, built a column at a time.</summary>
internal sealed class ParquetColumns<TRow>(IReadOnlyList<TRow> rows)
{
    private readonly List<(DataField Field, Func<ParquetRowGroupWriter, DataField, Task> Write)> columns = [];

    public ParquetColumns<TRow> Required<T>(string name, Func<TRow, T> value) where T : struct =>
        Add(new DataField<T>(name), (group, field) => group.WriteAsync<T>(field, Collect(value).AsMemory()));

    public ParquetColumns<TRow> Optional<T>(string name, Func<TRow, T?> value) where T : struct =>
        Add(new DataField<T?>(name), (group, field) => group.WriteAsync<T>(field, Collect(value).AsMemory()));

    /// <summary>Parquet's statistics leave NaN out, and DuckDB then filters wrongly, so what is not finite becomes null.</summary>
    public ParquetColumns<TRow> Number(string name, Func<TRow, double?> value) =>
        Optional(name, row => value(row) is { } number && double.IsFinite(number) ? number : (double?)null);

    public ParquetColumns<TRow> Text(string name, Func<TRow, string?> value) =>
        Add(new DataField<string>(name), (group, field) => group.WriteAsync(field, Collect(value)));

    public async Task WriteAsync(string path, IReadOnlyDictionary<string, string> metadata)
    {
        using var bytes = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(columns.Select(column => column.Field)), bytes))
        {
            writer.CustomMetadata = metadata;
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (var (field, write) in columns) await write(group, field);
        }

        AtomicFile.Write(path, bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    private T[] Collect<T>(Func<TRow, T> value)
    {
        var values = new T[rows.Count];
        for (int i = 0; i < values.Length; i++) values[i] = value(rows[i]);
        return values;
    }

    private ParquetColumns<TRow> Add(DataField field, Func<ParquetRowGroupWriter, DataField, Task> write)
    {
        columns.Add((field, write));
        return this;
    }
}

/// <summary>Reads back a file that <see cref="ParquetColumns{TRow}"/> wrote.</summary>
internal sealed class StoredColumns(ParquetReader reader, ParquetRowGroupReader group)
{
    public int Count => (int)group.RowCount;

    /// <summary>Refuses, by name, a file that is damaged or that belongs to another study.</summary>
    public static async Task<T> ReadAsync<T>(string path, string studyHash, Func<StoredColumns, Task<T>> read)
    {
        using var bytes = new MemoryStream(await File.ReadAllBytesAsync(path));
        try
        {
            await using ParquetReader reader = await ParquetReader.CreateAsync(bytes);
            if (reader.RowGroupCount != 1 || reader.CustomMetadata.GetValueOrDefault(RunManifest.HashKey) != studyHash)
            {
                throw new InputException(new Location(path), "this file was not written by this run. Move it out of the folder.");
            }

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
