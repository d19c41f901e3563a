using System.Runtime.CompilerServices;

namespace VmlfnSweep.Studies.Expressions;

/// <summary>Values over a block of three dimensions, the first running fastest. A dimension of size 1 stands for any size.</summary>
internal readonly record struct ValueBlock(double[] Values, int Nx, int Ny, int Nz)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ValueBlock Combine(ValueBlock a, ValueBlock b, Func<double, double, double> function)
    {
        int nx = Math.Max(a.Nx, b.Nx), ny = Math.Max(a.Ny, b.Ny), nz = Math.Max(a.Nz, b.Nz), aStep = a.Nx > 1 ? 1 : 0, bStep = b.Nx > 1 ? 1 : 0;
        double[] values = new double[nx * ny * nz];
        for (int line = 0; line < ny * nz; line++)
        {
            int p = a.LineStart(line % ny, line / ny), q = b.LineStart(line % ny, line / ny);
            for (int i = line * nx; i < (line + 1) * nx; i++, p += aStep, q += bStep) values[i] = function(a.Values[p], b.Values[q]);
        }

        return new(values, nx, ny, nz);
    }

    /// <summary>One value for every point of a block, in a new array.</summary>
    public double[] Spread(int nx, int ny, int nz)
    {
        double[] values = new double[nx * ny * nz];
        for (int line = 0; line < ny * nz; line++)
        {
            int start = LineStart(line % ny, line / ny);
            if (Nx > 1) Values.AsSpan(start, nx).CopyTo(values.AsSpan(line * nx));
            else values.AsSpan(line * nx, nx).Fill(Values[start]);
        }

        return values;
    }

    private int LineStart(int j, int k) => ((Nz > 1 ? k : 0) * Ny + (Ny > 1 ? j : 0)) * Nx;
}
