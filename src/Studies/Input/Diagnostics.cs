namespace VmlfnSweep.Studies.Input;

/// <summary>A place in a user's input. Lines and columns count from 1; 0 means that there is none.</summary>
internal readonly record struct Location(string File, long Line = 0, long Column = 0)
{
    public override string ToString() => Line == 0 ? File : Column == 0 ? $"{File}:{Line}" : $"{File}:{Line}:{Column}";
}

/// <summary>The user's input is at fault. Each problem names the place, the cause and the mend.</summary>
internal sealed class InputException(IReadOnlyList<string> problems) : Exception(string.Join('\n', problems))
{
    public InputException(Location at, string problem) : this([$"{at}: {problem}"])
    {
    }

    public IReadOnlyList<string> Problems => problems;
}

/// <summary>Collects mistakes, so that one pass reports them all.</summary>
internal sealed class Diagnostics
{
    private const int MaxShown = 50;

    // A file that is not a study at all has a mistake on every line, and a search for the nearest name for each.
    private const int MaxNoted = 2000;
    private const int MaxCompared = 1000;

    private readonly List<string> errors = [];
    private readonly List<string> warnings = [];

    public int ErrorCount => errors.Count;

    public IReadOnlyList<string> Warnings => [.. warnings.Distinct().Take(MaxShown)];

    /// <summary>"Did you mean …?" for a near miss, and otherwise the choices.</summary>
    public static string Mend(string given, IEnumerable<string> known, string heading = "Known")
    {
        string[] choices = [.. known.Distinct().Take(MaxCompared)];
        if (choices.Length == 0) return "None is defined.";
        string nearest = choices.MinBy(choice => Distance(given, choice))!;
        return Distance(given, nearest) <= given.Length / 3
            ? $"Did you mean '{nearest}'?"
            : $"{heading}: {string.Join(", ", choices.Take(24))}{(choices.Length > 24 ? ", …" : ".")}";
    }

    /// <summary>A user's text as it appears in a message: quoted, short, and with nothing in it that a terminal would obey.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 60 ? text[..57] + "..." : text)}'";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    public void Error(Location at, string problem)
    {
        errors.Add($"{at}: {problem}");
        if (errors.Count % MaxNoted == 0 && errors.Distinct().ToArray() is { Length: > MaxShown } all) throw new InputException([.. all[..MaxShown], "and many more."]);
    }

    public void Warn(Location at, string problem) => warnings.Add($"{at}: {problem}");

    /// <summary>Runs a step that may refuse its input, and notes the refusal.</summary>
    public T? Try<T>(Func<T> step) where T : class
    {
        try
        {
            return step();
        }
        catch (InputException error)
        {
            errors.AddRange(error.Problems);
            return null;
        }
    }

    public void ThrowIfAny()
    {
        string[] all = [.. errors.Distinct()];
        if (all.Length > 0) throw new InputException(all.Length <= MaxShown ? all : [.. all[..MaxShown], $"and {all.Length - MaxShown} more."]);
    }

    /// <summary>Edit distance, ignoring case, with a swap of neighbours as one edit.</summary>
    private static int Distance(string a, string b)
    {
        if (Math.Abs(a.Length - b.Length) > 20 || a.Length > 100) return int.MaxValue;
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        int[,] d = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0 ? i + j : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
            }
        }

        return d[a.Length, b.Length];
    }
}
