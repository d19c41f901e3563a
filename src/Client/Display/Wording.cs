namespace VmlfnSweep.Client.Display;

internal static class Wording
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Duration(double seconds) =>
        seconds < 10 ? $"{seconds:F1} s" : seconds < 120 ? $"{seconds:F0} s" : seconds < 7200 ? $"{seconds / 60:F0} min" : $"{seconds / 3600:F1} h";

    public static string Resolution(int? features, double? omegaMax) => Count(features ?? 0, "feature") + (omegaMax is null ? "" : $", omega_max {omegaMax:G4}");
}
