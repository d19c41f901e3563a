namespace VmlfnSweep.Solver.Geometry;

internal readonly record struct Point(double X, double Y, double Z)
{
    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;
}
