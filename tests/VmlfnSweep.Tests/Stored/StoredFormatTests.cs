namespace VmlfnSweep.Tests.Stored;

/// <summary>Files that a release wrote. They are never written again: a change that fails here needs a migration.</summary>
public sealed class StoredFormatTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "VmlfnSweep.Tests", "Stored", "format-1");

    [Fact]
    public async Task A_run_of_format_1_gives_a_report_and_resumes_with_every_row()
    {
        using var box = new Sandbox();
        foreach (string file in Directory.GetFiles(Folder, "*", SearchOption.AllDirectories)) box.Write(Path.GetRelativePath(Folder, file), File.ReadAllBytes(file));
        await Vmlfn.SucceedAsync("report", box["run"]);
        Assert.Contains("<b>8</b>ok", File.ReadAllText(box["run/report.html"]), StringComparison.Ordinal);
        Vmlfn run = await Vmlfn.SucceedAsync("run", box["run/study.yaml"], "-o", box["run"]);
        Assert.Contains("(8 were already there): 8 ok", run.Out, StringComparison.Ordinal);
        Assert.Equal(Duck.Query(Path.Combine(Folder, "run"), "FROM RESULTS ORDER BY point"), Duck.Query(box["run"], "FROM RESULTS ORDER BY point"));
    }

    [Theory]
    [InlineData("run", 316.0631291)]
    [InlineData("fourier.vmlfn", 316.2968915)]
    public async Task A_surrogate_of_format_1_answers_as_it_did(string name, double peak) =>
        Assert.Equal(peak, (await Vmlfn.SucceedAsync("predict", Path.Combine(Folder, name), "--set", "k=70", "--set", "t=1.3"))["peak"], 1e-3);
}
