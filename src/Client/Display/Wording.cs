using VmlfnSweep.Solver.Model;

namespace VmlfnSweep.Client.Display;

internal static class Wording
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Duration(double seconds) =>
        seconds < 10 ? $"{seconds:F1} s" : seconds < 120 ? $"{seconds:F0} s" : seconds < 7200 ? $"{seconds / 60:F0} min" : $"{seconds / 3600:F1} h";

    public static string Resolution(int? features, double? omegaMax) => Count(features ?? 0, "feature") + (omegaMax is null ? "" : $", omega_max {omegaMax:G4}");

    /// <summary>How far to trust a field that is shown, which the tolerance may not have judged.</summary>
    public static string FieldAccuracy(double? estimate, SolverSettings settings)
    {
        string sentence = estimate is null
            ? "The error of the whole field is unknown."
            : $"The largest error anywhere in the field is about {100 * estimate:G3} %.";
        bool isLoose = settings.Accuracy == AccuracyGoal.Outputs && !(estimate <= settings.Tolerance);
        return isLoose ? $"{sentence} The tolerance covers it only with solver.accuracy=field in the study." : sentence;
    }
}
