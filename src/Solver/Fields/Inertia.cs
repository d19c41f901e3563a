using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Fields;

/// <summary>The integrals over a body of one component of a field, and of that times x, y and z.</summary>
internal readonly record struct FieldMoments(double Total, double X, double Y, double Z)
{
    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static FieldMoments operator +(FieldMoments a, FieldMoments b) => new(a.Total + b.Total, a.X + b.X, a.Y + b.Y, a.Z + b.Z);
}

/// <summary>The rigid motion t + θ × (x − c).</summary>
internal readonly record struct Motion(Point Translation, Point Rotation, Point Centre)
{
    public double At(int component, Point point)
    {
        int next = (component + 1) % 3, last = (component + 2) % 3;
        return Translation[component] + Rotation[next] * (point[last] - Centre[last]) - Rotation[last] * (point[next] - Centre[next]);
    }

    public double Slope(int component, int axis)
    {
        int next = (component + 1) % 3, last = (component + 2) % 3;
        return axis == last ? Rotation[next] : axis == next ? -Rotation[last] : 0;
    }
}

/// <summary>A body of unit density, for finding the rigid motion that is nearest to a displacement in the least squares.</summary>
/// <param name="Inverse">Of the tensor of inertia about the centroid, row by row.</param>
internal sealed record Inertia(double Volume, Point Centroid, double[] Inverse)
{
    public static Inertia Of(IReadOnlyList<Box> body)
    {
        Span<double> centroid = stackalloc double[3], tensor = stackalloc double[9];
        double volume = 0;
        foreach (Box box in body) volume += box.Measure;
        foreach (Box box in body)
        {
            for (int axis = 0; axis < 3; axis++) centroid[axis] += box.Measure / volume * box[axis].Centre;
        }

        // I = tr(S)·1 − S, where S = ∫ r rᵀ.
        foreach (Box box in body)
        {
            double measure = box.Measure;
            for (int i = 0; i < 3; i++)
            {
                double arm = box[i].Centre - centroid[i], square = measure * (arm * arm + box[i].Length * box[i].Length / 12);
                for (int j = 0; j < 3; j++)
                {
                    if (j == i) continue;
                    tensor[3 * j + j] += square;
                    tensor[3 * i + j] -= measure * arm * (box[j].Centre - centroid[j]);
                }
            }
        }

        return new(volume, new(centroid[0], centroid[1], centroid[2]), Inverted(tensor));
    }

    /// <summary>About the centroid the two parts separate: t is the mean of u, and I·θ = ∫ r × u.</summary>
    /// <param name="moments">Of each component.</param>
    public Motion Nearest(ReadOnlySpan<FieldMoments> moments)
    {
        Span<double> rotation = stackalloc double[3];
        for (int axis = 0; axis < 3; axis++)
        {
            int next = (axis + 1) % 3, last = (axis + 2) % 3;
            double torque = moments[last][next] - Centroid[next] * moments[last].Total - moments[next][last] + Centroid[last] * moments[next].Total;
            for (int i = 0; i < 3; i++) rotation[i] += Inverse[3 * i + axis] * torque;
        }

        var translation = new Point(moments[0].Total / Volume, moments[1].Total / Volume, moments[2].Total / Volume);
        return new(translation, new(rotation[0], rotation[1], rotation[2]), Centroid);
    }

    /// <summary>By cofactors. A surrogate needs one for each of a million designs.</summary>
    private static double[] Inverted(ReadOnlySpan<double> symmetric)
    {
        double[] inverse = new double[9];
        for (int n = 0; n < 9; n++)
        {
            int row = 3 * ((n / 3 + 1) % 3), otherRow = 3 * ((n / 3 + 2) % 3), column = (n + 1) % 3, otherColumn = (n + 2) % 3;
            inverse[n] = symmetric[row + column] * symmetric[otherRow + otherColumn] - symmetric[row + otherColumn] * symmetric[otherRow + column];
        }

        double determinant = symmetric[0] * inverse[0] + symmetric[1] * inverse[1] + symmetric[2] * inverse[2];
        for (int n = 0; n < 9; n++) inverse[n] /= determinant;
        return inverse;
    }
}
