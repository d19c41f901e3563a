using System.Text;
using CsCheck;
using VmlfnSweep.Studies.Input;

namespace VmlfnSweep.Tests.Studies;

public sealed class TableTests
{
    [Theory]
    [InlineData("x,y\n1.5,2\n-3,4e1\n")]
    [InlineData("\uFEFFx,y\r\n1.5,2\r\n\r\n-3,40")]
    [InlineData("Y;X\n2;1,5\n;\n40;-3\n")]
    [InlineData("Probe points\n\nname\tx\ty\nfirst one\t1.5\t2\nsecond\t\u22123\t40\n")]
    [InlineData("\"x\",\"note\",\"y\"\n\"1,5\",\"a, \"\"b\"\"\nc\",\"2\"\n-3,,40\n")]
    [InlineData("# made by a script\n x   y\n 1.5  2\n -3  40\n")]
    [InlineData("sep=;\nx;y;\n1.5;2;\n-3;40;\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text) => Assert.All([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode], encoding =>
    {
        var table = NumberTable.Read(encoding.GetBytes(text), "points.csv", ["x", "y"]);
        Assert.Equal([1.5, -3], table.Columns["x"]);
        Assert.Equal([2, 40], table.Columns["y"]);
    });

    [Theory]
    [InlineData("x;y\n1,234;2\n", "points.csv:2: the comma in '1,234' could be")]
    [InlineData("x;y\n1,5;2\n1.234;2\n", "points.csv:2: '1,5' has a comma, but '1.234' on line 3")]
    [InlineData("x,y\n1,5,2\n", "points.csv:2: this row has 3 values")]
    [InlineData("x,y\n1,2\n3\n", "points.csv:3: y is missing")]
    [InlineData("x,y\n1,NaN\n", "points.csv:2: y is 'NaN'")]
    [InlineData("x,y\n#N/A,2\n1,2\n", "points.csv:2: x is '#N/A'")]
    [InlineData("x,X,y\n1,2,3\n", "points.csv:1: two columns are named 'x'")]
    [InlineData("1,2\n3,4\n", "no header names the columns")]
    [InlineData("x,y\n", "no rows")]
    public void What_is_ambiguous_or_missing_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => NumberTable.Read(Encoding.UTF8.GetBytes(text), "points.csv", ["x", "y"])).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("0.5,1\n2,3.25\n")]
    [InlineData("0,5;1\r\n2;3,25")]
    [InlineData("Power of die A\n0,5\t1\n\n2\t3,25\n")]
    [InlineData("  0.5   1\n  2  3.25\n")]
    [InlineData("0,5 1,0\n2,0 3,25\n")]
    public void A_power_map_reads_the_same_however_it_was_saved(string text)
    {
        var map = PowerMap.Read(Encoding.UTF8.GetBytes(text), "map.csv");
        Assert.Equal([0.5, 1, 2, 3.25], map.Watts);
        Assert.Equal(2, map.Columns);
    }

    [Theory]
    [InlineData("1,2\n3\n", "map.csv:2: this row has 1 tiles")]
    [InlineData("1,2x\n3,4\n", "map.csv:1: the power in column 2 is '2x'")]
    [InlineData(",0,1\n0,5,6\n", "map.csv:1: the power in column 1 is missing")]
    public void A_faulty_power_map_is_refused(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => PowerMap.Read(Encoding.UTF8.GetBytes(text), "map.csv")).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("1,2,\n3,4,\n", "leaves 2 columns")]
    [InlineData("0,1,2,3\n5,5,5,5\n", "like a header")]
    public void A_power_map_that_may_not_mean_what_it_says_draws_a_warning(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(PowerMap.Read(Encoding.UTF8.GetBytes(text), "map.csv").Warnings), StringComparison.Ordinal);

    [Fact]
    public void Any_text_gives_numbers_or_a_message() =>
        Gen.OneOf("x", "y", "1", "2.5", ",", ",", ";", "\n", "\n", "\"", " ", "\t", "#", "\0", "é", "PAR1").Array[0, 14].ForAll(3000, pieces =>
        {
            byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(pieces));
            Assert.True(Record.Exception(() => NumberTable.Read(bytes, "points.csv", ["x", "y"])) is null or InputException);
            Assert.True(Record.Exception(() => PowerMap.Read(bytes, "map.csv")) is null or InputException);
        });
}
