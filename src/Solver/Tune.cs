namespace VmlfnSweep.Solver;

internal static class Tune
{
    public static readonly bool Log = Environment.GetEnvironmentVariable("T_LOG") is not null;

    public static double Work;

    public static double Get(string name, double usual) => Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;
}
