using VmlfnSweep.Kernels.Waves;

namespace VmlfnSweep.Kernels;

/// <summary>The dense numerics that the solver needs. On one device, equal inputs give equal bits whatever the number of threads.</summary>
internal interface IDevice
{
    /// <summary>What a result row records, such as "cpu".</summary>
    string Name { get; }

    /// <summary>c = alpha·a·b, or c += alpha·a·b. Either factor may be transposed; c may not.</summary>
    void Multiply(MatrixSpan a, MatrixSpan b, MatrixSpan c, double alpha = 1, bool add = false);

    /// <summary>Adds the lower triangle of a·b to the target.</summary>
    void AddProduct(MatrixSpan a, MatrixSpan b, SymmetricMatrix target);

    /// <summary>Adds scale_i·scale_j·Σ weight·∫ (term of waves i and j) to the target, for every region.</summary>
    void AddIntegrals(IReadOnlyList<WaveRegion> regions, double[] scale, SymmetricMatrix target);

    void SinCos(ReadOnlySpan<double> angles, Span<double> sines, Span<double> cosines);

    /// <summary>Factorises in place as L·Lᵀ. Null if the matrix is not positive definite, in which case it is spoilt.</summary>
    IFactorisation? FactoriseDefinite(SymmetricMatrix matrix);

    /// <summary>Leaves the first columns of L, and the Schur complement of the other unknowns. False at a pivot that is not positive.</summary>
    bool Eliminate(SymmetricMatrix matrix, int count);

    /// <summary>Factorises in place as a pivoted L·D·Lᵀ. Null if the matrix is singular, in which case it is spoilt.</summary>
    IFactorisation? FactoriseIndefinite(SymmetricMatrix matrix);
}
