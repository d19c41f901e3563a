using System.Runtime.CompilerServices;
using VmlfnSweep.Solver.Fields;
using VmlfnSweep.Solver.Geometry;

namespace VmlfnSweep.Solver.Layered.Spaces;

/// <summary>The rigid motions of a body in a space of displacements. They are linear, so the space holds them exactly.</summary>
internal sealed class RigidModes
{
    private readonly TensorSpace space;
    private readonly Inertia inertia;

    // ∫ feature over the body. With it, the nodes are a Gauss–Lobatto rule.
    private readonly double[] volumes;

    public RigidModes(TensorSpace space, IReadOnlyList<Box> body)
    {
        (this.space, inertia) = (space, Inertia.Of(body));
        TensorSpace scalar = space with { Components = 1 };
        volumes = scalar.NewVector();
        foreach (Box box in body) scalar.AddIntegrals(volumes, box, 1);
    }

    /// <summary>Takes the nearest rigid motion out of a displacement.</summary>
    public void RemoveFrom(double[] displacement) => Subtract(Fit(displacement, isForce: false), displacement, isForce: false);

    /// <summary>Takes the net force and moment out of loads, as the inertia of a free body would. This is the transpose of removing.</summary>
    public void Balance(double[] forces) => Subtract(Fit(forces, isForce: true), forces, isForce: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Motion Fit(double[] vector, bool isForce)
    {
        var moments = new FieldMoments[3];
        double[] xs = space.X.Nodes;
        for (int c = 0; c < 3; c++)
        {
            for (int line = 0, n = 0; n < space.Size; line++)
            {
                double sum = 0, aboutX = 0;
                for (int i = 0; i < xs.Length; i++, n++)
                {
                    double part = vector[c * space.Size + n] * (isForce ? 1 : volumes[n]);
                    (sum, aboutX) = (sum + part, aboutX + part * xs[i]);
                }

                moments[c] += new FieldMoments(sum, aboutX, sum * space.Y.Nodes[line % space.Y.Count], sum * space.Z.Nodes[line / space.Y.Count]);
            }
        }

        return inertia.Nearest(moments);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(Motion motion, double[] vector, bool isForce)
    {
        double[] xs = space.X.Nodes;
        for (int c = 0; c < 3; c++)
        {
            double slope = motion.Slope(c, 0);
            for (int line = 0, n = 0; n < space.Size; line++)
            {
                double atZero = motion.At(c, new(0, space.Y.Nodes[line % space.Y.Count], space.Z.Nodes[line / space.Y.Count]));
                for (int i = 0; i < xs.Length; i++, n++)
                {
                    if (volumes[n] != 0) vector[c * space.Size + n] -= (atZero + slope * xs[i]) * (isForce ? volumes[n] : 1);
                }
            }
        }
    }
}
