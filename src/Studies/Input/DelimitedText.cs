using System.Text;
using System.Text.RegularExpressions;

namespace VmlfnSweep.Studies.Input;

/// <summary>Splits text into records of trimmed fields. Blank records and those that start with # are left out.</summary>
internal static partial class DelimitedText
{
    /// <summary>In the order to try them: a comma comes after those that allow it to be a decimal mark. A space stands for any run of blanks.</summary>
    public static IReadOnlyList<char> Delimiters { get; } = [';', '\t', '|', ',', ' '];

    public static bool IsComment(string firstField) => Comment().IsMatch(firstField);

    /// <summary>Decodes a table, and refuses a line that could not be split in reasonable memory.</summary>
    public static string Decode(byte[] bytes, string name)
    {
        string text = InputFile.Decode(bytes, name);
        int line = 0;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            line++;
            if (range.GetOffsetAndLength(text.Length).Length > Limits.LineLetters) throw new InputException(new Location(name, line), $"this line is longer than the limit of {Limits.LineLetters:N0} characters.");
        }

        return text;
    }

    public static IEnumerable<(int Line, string[] Fields)> Records(string text, char delimiter)
    {
        var fields = new List<string>();
        var field = new StringBuilder();
        bool quoted = false, blank = true;
        for (int i = 0, line = 1, firstLine = 1; i <= text.Length; i++)
        {
            char c = i < text.Length ? text[i] : '\n';
            if (c == '\n') line++;
            if (quoted && i < text.Length)
            {
                if (c != '"') field.Append(c);
                else if (i + 1 < text.Length && text[i + 1] == '"') field.Append(text[++i]);
                else quoted = false;
            }
            else if (c == '"' && blank)
            {
                (quoted, blank) = (true, false);
            }
            else if (c == '\n' || c == delimiter || (delimiter == ' ' && char.IsWhiteSpace(c)))
            {
                if (delimiter != ' ' || !blank) fields.Add(field.ToString().Trim());
                field.Clear();
                blank = true;
                if (c != '\n') continue;
                while (fields is [.., ""]) fields.RemoveAt(fields.Count - 1);
                if (fields.Count > 0 && !IsComment(fields[0])) yield return (firstLine, [.. fields]);
                fields.Clear();
                firstLine = line;
            }
            else
            {
                field.Append(c);
                blank &= char.IsWhiteSpace(c);
            }
        }
    }

    /// <summary>A spreadsheet's #N/A, #DIV/0! or #### is a faulty value, not a comment.</summary>
    [GeneratedRegex(@"^#(?!N/A$|[A-Z][A-Z/0]*[!?]$|##+$)")]
    private static partial Regex Comment();
}
