using System.Text.Json.Serialization;
using VmlfnSweep.Solver.Numerics;

namespace VmlfnSweep.Solver.Surrogates.Reduced;

/// <summary>A reduced surrogate as it is saved.</summary>
/// <param name="Samples">The designs that its <see cref="AffineForm"/> was made from, the reference first.</param>
/// <param name="BasisError">The largest estimate of the field of the layered basis beneath it.</param>
internal sealed record ReducedModel(double[][] Samples, bool PinsProbes, ReducedStage[] Stages, double BasisError, double Tolerance)
{
    /// <summary>Null unless the model is of one definite physics, with affine loads and coefficients that polynomials follow.</summary>
    public QuickModel? Quick { get; init; }

    /// <summary>For each output of a field. A model of format 1 has none.</summary>
    public OutputAccuracy[]? Outputs { get; init; }

    /// <summary>Whether its vectors are <see cref="HierarchicalWeights"/>, as in format 1, and not values at the nodes.</summary>
    [JsonIgnore]
    public bool IsHierarchical { get; init; }
}

/// <summary>The two parts of an output's error, on the scale of the tolerance.</summary>
/// <param name="BasisError">The largest estimate of the layered basis.</param>
/// <param name="PerFieldError">The surrogate's own, for each unit of its own error in the field.</param>
internal sealed record OutputAccuracy(double BasisError, double PerFieldError);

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
internal sealed record QuickModel(OrthonormalPolynomials[] Variables, SparsePolynomial[] Primitives, double[][] Loads, QuickOutput[] Outputs)
{
    /// <summary>The range of each component over the whole body, which gives errors their scale. A model of format 1 has none.</summary>
    public QuickOutput[] Ranges { get; init; } = [];

    /// <summary>The parts of a free body, from which its rigid motion is found.</summary>
    public QuickPart[] Parts { get; init; } = [];
}

/// <summary>
/// The basis (by point, then vector) at the points where an output's highest and lowest value may be. For a mean it is instead
/// integrated over each piece of the region, with the pieces' volumes and the zones that stretch them.
/// </summary>
internal sealed record QuickOutput(double[][] Highest, double[][] Lowest, double[][] Integrals, double[] Volumes, int[][] Zones)
{
    /// <summary>The x, y and z of each row in the reference design. That of an integral is its piece's centroid.</summary>
    public double[][] Places { get; init; } = [];

    [JsonIgnore]
    public int RowCount => Highest.Length + Lowest.Length + Integrals.Length;
}

/// <summary>A box of the body that lies in one zone of each axis.</summary>
/// <param name="Low">Its lowest corner in the reference design.</param>
/// <param name="Moments">For each component, the basis integrated over it, and then the same times x, y and z about its centre.</param>
internal sealed record QuickPart(double[] Low, double[] High, double[][] Moments);
