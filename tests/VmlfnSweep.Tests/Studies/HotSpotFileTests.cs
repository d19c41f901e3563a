using System.Text;
using CsCheck;
using VmlfnSweep.Studies;
using VmlfnSweep.Studies.HotSpot;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Tests.Studies;

public sealed class HotSpotFileTests : IDisposable
{
    private const string Floorplan = "a 0.004 0.01 0 0\nb 0.006 0.005 0.004 0\nc 0.006 0.005 0.004 0.005\n";
    private const string Trace = "a b c\n1.5 2 3\n2.5 4 5\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("a;0,004;0,01;0;0\r\n\r\nb;0,006;0,005;0,004;0\r\nc;0,006;0,005;0,004;0,005", "C;A;B\r\n3;1,5;2\r\n;;\r\n5;2,5;4")]
    [InlineData("\"a\",\"0.004\",0.01,0,0\nb, 0.006, 0.005, 0.004, 0\nc,0.006,0.005,0.004,0.005\n", "a,b,c\n1.5,2,3\n2.5,4,5\n")]
    [InlineData("Die 7, second spin\n\n" + Floorplan, "Measured in week 12\n" + Trace)]
    [InlineData("Left\tBottom\tNAME\tWidth\tHeight\n0\t0\ta\t0.004\t0.01\n0.004\t0\tb\t0.006\t0.005\n0.004\t0.005\tc\t0.006\t0.005\n", Trace)]
    public void A_floorplan_and_a_trace_give_the_same_study_however_they_were_saved(string floorplan, string trace) =>
        Assert.All([Encoding.UTF8, Encoding.Unicode], encoding => Assert.Equal(Import(Floorplan, Trace, Encoding.ASCII), Import(floorplan, trace, encoding)));

    [Fact]
    public void Any_damage_to_a_file_gives_a_study_or_a_message()
    {
        string[] files = [Floorplan, Trace, "-t_chip 0.0002\n-r_convec 0.3\n-material_chip silicon\n", "0\nY\nY\n1.75e6\n0.01\n0.00015\nchip.flp\n", "silicon\nsolid\n130\n1.6e6\n"];
        int imported = 0;
        Gen.Select(Gen.Int[0, 4], Gen.Int[0, 999], Gen.Int[0, 6], Gen.OneOf("", "\n", " ", ",", ";", "-", "0", "1e308", "1e-320", "NaN", "\"", "#", "a", ": ", "{", "é", "\0")).ForAll(1200, damage =>
        {
            var (which, place, length, text) = damage;
            string[] changed = [.. files];
            int at = place % files[which].Length;
            changed[which] = files[which][..at] + text + files[which][Math.Min(at + length, files[which].Length)..];
            string[] paths = [.. ((string[])["chip.flp", "chip.ptrace", "chip.config", "chip.lcf", "chip.materials"]).Zip(changed, box.Write)];
            string[] flags = ["-p", paths[1], "-c", paths[2], "-materials_file", paths[4], .. which == 3 ? ["-grid_layer_file", paths[3]] : (string[])["-f", paths[0]]];
            Exception? error = Record.Exception(() => Study.From(new("study.yaml", new HotSpotStudy(new HotSpotModel(flags, new())).Text("chip"), [], [])));
            Assert.True(error is null or InputException, error?.ToString());
            imported += error is null ? 1 : 0;
        });
        Assert.InRange(imported, 50, 1150);
    }

    private string Import(string floorplan, string trace, Encoding encoding)
    {
        string Save(string name, string text) => box.Write(name, [.. encoding.Preamble, .. encoding.GetBytes(text)]);
        return new HotSpotStudy(new HotSpotModel(["-f", Save("chip.flp", floorplan), "-p", Save("chip.ptrace", trace)], new())).Text("chip");
    }
}
