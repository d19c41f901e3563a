using System.Globalization;
using System.Text.RegularExpressions;

namespace VmlfnSweep.Studies.Input;

/// <summary>Reads the numbers of one file, with a decimal point or a decimal comma, and refuses to guess where "1,234" could be either.</summary>
internal sealed partial class NumberCells
{
    private (Location At, string Text)? point;
    private (Location At, string Text)? comma;
    private bool commaIsDecimal;

    public static bool IsNumber(string text) => TryParse(text, out _);

    /// <param name="what">The value's part in the file, such as "the power".</param>
    public double Read(string text, Location at, string what)
    {
        if (!TryParse(text, out double value))
        {
            throw new InputException(at, text.Length == 0
                ? $"{what} is missing. Fill in every cell."
                : $"{what} is {Diagnostics.Quote(text)}, which is not a number. Write it without a unit or a thousands separator.");
        }

        if (text.Contains('.', StringComparison.Ordinal)) point ??= (at, text);
        if (text.Contains(',', StringComparison.Ordinal))
        {
            comma ??= (at, text);
            commaIsDecimal = commaIsDecimal || !Thousands().IsMatch(text);
        }

        return value;
    }

    /// <summary>Call after the last number.</summary>
    public void CheckDecimalMarks()
    {
        if (comma is not var (at, text)) return;
        if (point is var (pointAt, pointText))
        {
            throw new InputException(at, $"{Diagnostics.Quote(text)} has a comma, but {Diagnostics.Quote(pointText)} on line {pointAt.Line} has a point. Use one decimal mark and no thousands separator.");
        }

        if (!commaIsDecimal)
        {
            throw new InputException(at, $"the comma in {Diagnostics.Quote(text)} could be a decimal mark or a thousands separator. Use a decimal point and no separator.");
        }
    }

    private static bool TryParse(string text, out double value) =>
        double.TryParse(text.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    [GeneratedRegex(@"^[-+\u2212]?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();
}
