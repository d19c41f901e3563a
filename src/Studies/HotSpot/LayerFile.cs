using System.Globalization;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Studies.HotSpot;

/// <summary>A layer of the die stack, in SI units. Layer 0 is the farthest from the sink.</summary>
internal sealed record DieLayer(double Thickness, double Conductivity, Floorplan Floorplan, bool IsPowered, bool ConductsAcross = true);

/// <summary>Reads an .lcf file, of which only the first field of each line counts.</summary>
internal static class LayerFile
{
    // HotSpot's own allowance between the outlines of two layers, and a little for rounding.
    private const double SameOutline = 1.001e-6;

    public static List<DieLayer> Read(HotSpotFile file, MaterialsFile materials, Diagnostics diagnostics)
    {
        var lines = new Queue<(Location At, string Text)>(file.Lines.Select(line => (line.At, line.Fields[0])));
        (Location At, string Text) Next(string what) => lines.TryDequeue(out var line) ? line : throw new InputException(file.Lines[^1].At, $"the file ends where {what} is expected.");
        double Positive(string what) => Next(what) is var (at, text) ? file.Positive(text, at, what) : 0;
        bool YesOrNo(string what) => Next(what) switch
        {
            (_, ['Y' or 'y', ..]) => true,
            (_, ['N' or 'n', ..]) => false,
            var (at, text) => throw new InputException(at, $"{what} is {Diagnostics.Quote(text)}, but must be Y or N. Check that the layer has all its lines."),
        };

        var layers = new SortedDictionary<int, DieLayer>();
        while (lines.TryDequeue(out var first))
        {
            if (!int.TryParse(first.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) || layers.ContainsKey(number))
            {
                throw new InputException(first.At, $"a new layer number is expected here, not {Diagnostics.Quote(first.Text)}. Check that the layer before has all its lines.");
            }

            bool across = YesOrNo("lateral conduction"), powered = YesOrNo("power dissipation");
            var capacity = Next("the heat capacity");
            double conductivity = NumberCells.IsNumber(capacity.Text) ? 1 / Positive("the resistivity") : materials.ConductivityOf(capacity.Text, capacity.At);
            double thickness = Positive("the thickness");
            var (namedAt, path) = Next("the floorplan");
            if (path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException(namedAt, $"layer {number} is a layer of microchannels, which cannot be modelled: vmlfn solves conduction, not flowing coolant.");
            }

            var floorplan = Floorplan.Read(new HotSpotFile(HotSpotSettings.Find(path, namedAt), namedAt, diagnostics));
            if (layers.Values.FirstOrDefault()?.Floorplan is { } other && Math.Max(Math.Abs(other.Width - floorplan.Width), Math.Abs(other.Height - floorplan.Height)) > SameOutline)
            {
                throw new InputException(
                    namedAt, $"this floorplan is {floorplan.Width * 1e3:G7} x {floorplan.Height * 1e3:G7} mm, but {other.Path} is {other.Width * 1e3:G7} x {other.Height * 1e3:G7} mm. Pad the smaller with filler blocks.");
            }

            layers[number] = new(thickness, conductivity, floorplan, powered, across);
        }

        file.CheckDecimalMarks();
        return layers.Count > 0 && layers.Keys.Last() == layers.Count - 1
            ? [.. layers.Values]
            : throw new InputException(new Location(file.Path), "the layers must be numbered from 0 with none left out.");
    }
}
