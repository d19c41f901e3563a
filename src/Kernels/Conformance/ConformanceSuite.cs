namespace VmlfnSweep.Kernels.Conformance;

/// <summary>What every device must get right, at sizes that fit no tile. A check that fails throws <see cref="DeviceFaultException"/>.</summary>
internal static class ConformanceSuite
{
    public static IReadOnlyDictionary<string, Action<IDevice>> Checks { get; } = new Dictionary<string, Action<IDevice>>
    {
        ["products"] = device =>
        {
            (int, int, int)[] sizes = [(1, 1, 1), (1, 7, 3), (5, 1, 70), (3, 4, 0), (31, 33, 17), (64, 64, 64), (65, 63, 129), (130, 3, 15), (2, 200, 16), (331, 83, 45)];
            for (int variant = 0; variant < 4 * sizes.Length; variant++)
            {
                var (rows, columns, depth) = sizes[variant / 4];
                DenseChecks.Product(device, rows, columns, depth, variant);
            }
        },
        ["batched products"] = device => Each([2, 9], batches => DenseChecks.Product(device, 67, 13, 21, batches, batches)),
        ["symmetric products"] = device => Each([1, 64, 65, 331], order => DenseChecks.SymmetricProduct(device, order, 45)),
        ["Cholesky"] = device => Each([1, 2, 31, 32, 33, 97, 256, 257, 517], order => DenseChecks.Definite(device, order)),
        ["indefinite factorisation"] = device => Each([2, 7, 49, 131, 193, 421], order => Each([0, 1], shifted => DenseChecks.Indefinite(device, order, shifted == 1))),
        ["refused pivots"] = DenseChecks.Refusals,
        ["sparse Cholesky"] = device =>
        {
            Each([1, 2, 7], cells => TensorChecks.Sparse(device, cells, 3));
            TensorChecks.Sparse(device, 3, 9);
            TensorChecks.Sparse(device, 5, 2, isDefinite: false);
        },
        ["sines and cosines"] = WaveChecks.Tabulate,
        ["features at points"] = device => Each([1, 49, 131], count => Each([1, 3], components => WaveChecks.SampleAndMix(device, count, components))),
        ["features along lines"] = WaveChecks.Lines,
        ["exact integrals"] = device => Each([1, 49, 131], count => Each([1, 3], components => WaveChecks.Integrals(device, count, components))),
        ["vectors"] = device => Each([1, 63, 257, 70_001], length => TensorChecks.Vectors(device, length)),
        ["runs"] = device => Each([1, 5, 37], length => TensorChecks.Runs(device, length, length / 2 + 1, 3)),
        ["pencil products"] = device => Each([2, 8, 37], width => Each([1, 3], components => StackChecks.Pencils(device, width, components))),
        ["diagonal pencils"] = device => Each([2, 8, 37], width => StackChecks.Pencils(device, width, 1, isDiagonal: true)),
        ["column systems"] = device => Each([1, 16, 37], width => StackChecks.Columns(device, width, 7)),
        ["systems in modes"] = device => Each([1, 17, 50, 101], width => StackChecks.Modes(device, width, width % 40 + 2)),
        ["small systems"] = device => Each([1, 7, 24], order => TensorChecks.Lanes(device, order)),
    };

    /// <summary>The short test that a device passes before it takes work: arithmetic, shared memory, barriers and our sine.</summary>
    public static void KnownAnswers(IDevice device)
    {
        TensorChecks.Vectors(device, 1001);
        DenseChecks.Product(device, 65, 33, 19, 1);
        DenseChecks.Definite(device, 70);
        WaveChecks.Tabulate(device);
    }

    private static void Each(int[] sizes, Action<int> check) => Array.ForEach(sizes, check);
}
