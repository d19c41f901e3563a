using System.Runtime.Intrinsics.X86;
using VmlfnSweep.Kernels.Vectors;
using VmlfnSweep.Kernels.Waves;

namespace VmlfnSweep.Kernels.Cpu;

internal static class CpuDevice
{
    /// <summary>The widest vectors that this processor has.</summary>
    public static int VectorBits => Avx512F.IsSupported ? 512 : Avx2.IsSupported ? 256 : 128;

    public static IDevice Widest { get; } = WithVectorBits(VectorBits);

    /// <summary>Any width runs anywhere: the runtime emulates vectors that the processor lacks.</summary>
    public static IDevice WithVectorBits(int bits) => bits switch
    {
        512 => new CpuDevice<Lanes512>(),
        256 => new CpuDevice<Lanes256>(),
        128 => new CpuDevice<Lanes128>(),
        _ => throw new ArgumentOutOfRangeException(nameof(bits)),
    };
}

/// <summary>The processor's vector units, on the threads of the caller's <see cref="Threading.ComputePool"/>.</summary>
internal sealed unsafe class CpuDevice<T> : IDevice where T : unmanaged, ILanes<T>
{
    public string Name => "cpu";

    public void Multiply(MatrixSpan a, MatrixSpan b, MatrixSpan c, double alpha = 1, bool add = false) => Product(a, b, c, alpha, add, lower: false);

    public void AddProduct(MatrixSpan a, MatrixSpan b, SymmetricMatrix target) => Product(a, b, target.Lower, 1, add: true, lower: true);

    public void AddIntegrals(IReadOnlyList<WaveRegion> regions, double[] scale, SymmetricMatrix target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(scale.Length, target.Order);
        if (regions.Count > 0) WaveIntegrals<T>.Add(regions, scale, target);
    }

    public void SinCos(ReadOnlySpan<double> angles, Span<double> sines, Span<double> cosines)
    {
        fixed (double* angle = angles, sin = sines[..angles.Length], cos = cosines[..angles.Length])
        {
            VectorOps<T>.SinCos(angles.Length, angle, sin, cos);
        }
    }

    public IFactorisation? FactoriseDefinite(SymmetricMatrix matrix) => Eliminate(matrix, matrix.Order) ? new Cholesky<T>(matrix) : null;

    public bool Eliminate(SymmetricMatrix matrix, int count) => Cholesky<T>.Eliminate(matrix.Block, Math.Min(count, matrix.Order));

    public IFactorisation? FactoriseIndefinite(SymmetricMatrix matrix) => PivotedLdl<T>.Factorise(matrix);

    private static void Product(MatrixSpan a, MatrixSpan b, MatrixSpan c, double alpha, bool add, bool lower)
    {
        fixed (double* left = a.Data, right = b.Data, result = c.Data)
        {
            Block target = c.FixedAt(result);
            if (a.Columns != b.Rows || a.Rows != c.Rows || b.Columns != c.Columns || target.RowStep != 1)
            {
                throw new ArgumentException($"Cannot put {a.Rows}×{a.Columns} times {b.Rows}×{b.Columns} into {c.Rows}×{c.Columns}.");
            }

            MatrixProduct<T>.Multiply(a.FixedAt(left), b.FixedAt(right), target, alpha, add, lower);
        }
    }
}
