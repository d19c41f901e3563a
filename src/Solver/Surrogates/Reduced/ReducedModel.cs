using VmlfnSweep.Solver.Numerics;

namespace VmlfnSweep.Solver.Surrogates.Reduced;

/// <summary>A reduced surrogate as it is saved.</summary>
/// <param name="Samples">The designs that its <see cref="AffineForm"/> was made from, the reference first.</param>
/// <param name="BasisError">The largest estimate of the layered basis beneath it.</param>
internal sealed record ReducedModel(double[][] Samples, bool PinsProbes, ReducedStage[] Stages, double BasisError, double Tolerance)
{
    /// <summary>Null unless the model is of one definite scalar physics, with affine loads and coefficients that polynomials follow.</summary>
    public QuickModel? Quick { get; init; }
}

/// <summary>One physics. The rows of every projection are the tests first and then the basis.</summary>
/// <param name="Space">In the coordinates of the reference design.</param>
/// <param name="Tests">Responses to random loads. A residual's size against them is about the size of its error.</param>
/// <param name="Basis">Orthonormal combinations of the snapshots.</param>
/// <param name="Columns">For each group q and each basis vector j: the tests and the basis up to j, against K_q times vector j.</param>
/// <param name="ErrorPerResidual">From the relative residual to the error on the scale of the tolerance, as measured in the build.</param>
internal sealed record ReducedStage(PlainField Space, double[][] Tests, double[][] Basis, double[][][] Columns, double ErrorPerResidual);

/// <summary>The coefficients as polynomials of the parameters, and the outputs as rows against the basis.</summary>
/// <param name="Primitives">The offset, each zone's stretch, each stiffness group's size, and each load group's coefficient.</param>
/// <param name="Loads">For each load group, its projection.</param>
internal sealed record QuickModel(OrthonormalPolynomials[] Variables, SparsePolynomial[] Primitives, double[][] Loads, QuickOutput[] Outputs);

/// <summary>
/// The basis (by point, then vector) at the points where an output's highest and lowest value may be. For a mean it is instead
/// integrated over each piece of the region, with the pieces' volumes and the zones that stretch them.
/// </summary>
internal sealed record QuickOutput(double[][] Highest, double[][] Lowest, double[][] Integrals, double[] Volumes, int[][] Zones);
