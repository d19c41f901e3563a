namespace VmlfnSweep.Results.Storage;

/// <summary>Replaces a file in one step, so that a reader or a crash meets the old contents or the new, never a part of either.</summary>
internal static class AtomicFile
{
    public static void Write(string path, ReadOnlySpan<byte> contents)
    {
        string full = Path.GetFullPath(path), folder = Path.GetDirectoryName(full)!, draft = Path.Combine(folder, $".{Path.GetFileName(full)}.writing");
        Directory.CreateDirectory(folder);
        try
        {
            using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                file.Write(contents);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, full, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
