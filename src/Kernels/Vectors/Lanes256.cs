using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VmlfnSweep.Kernels.Vectors;

/// <summary>The doubles of one 256-bit register.</summary>
internal unsafe struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private Vector256<double> value = value;

    public static int Count { [MethodImpl(Inline)] get => 4; }

    [MethodImpl(Inline)] public static Lanes256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(Inline)] public static Lanes256 Of(double value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) => new(Vector256.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(Inline)]
    public static Lanes256 WhereLess(Lanes256 x, Lanes256 limit, Lanes256 small, Lanes256 large) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(x.value, limit.value), small.value, large.value));

    [MethodImpl(Inline)]
    public static (Lanes256 Sin, Lanes256 Cos) SinCos(Lanes256 angle)
    {
        var (sin, cos) = Vector256.SinCos(angle.value);
        return (new(sin), new(cos));
    }

    [MethodImpl(Inline)] public static Lanes256 SquareRoot(Lanes256 x) => new(Vector256.Sqrt(x.value));

    [MethodImpl(Inline)] public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.value + b.value);

    [MethodImpl(Inline)] public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.value - b.value);

    [MethodImpl(Inline)] public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.value * b.value);

    [MethodImpl(Inline)] public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.value / b.value);

    [MethodImpl(Inline)] public void AddProduct(Lanes256 a, Lanes256 b) => value = Vector256.MultiplyAddEstimate(a.value, b.value, value);

    [MethodImpl(Inline)] public readonly void Store(double* target) => value.Store(target);

    [MethodImpl(Inline)] public readonly double Sum() => Vector256.Sum(value);

    [MethodImpl(Inline)] public static Lanes256 OfSingles(float value) => new(Vector256.Create(value).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes256 MultiplySingles(Lanes256 a, Lanes256 b) => new((a.value.AsSingle() * b.value.AsSingle()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes256 ToSingles(Lanes256 lower, Lanes256 upper) => new(Vector256.Narrow(lower.value, upper.value).AsDouble());

    [MethodImpl(Inline)]
    public static (Lanes256 Lower, Lanes256 Upper) ToDoubles(Lanes256 singles) =>
        (new(Vector256.WidenLower(singles.value.AsSingle())), new(Vector256.WidenUpper(singles.value.AsSingle())));

    [MethodImpl(Inline)]
    public void AddProductOfSingles(Lanes256 a, Lanes256 b) =>
        value = Vector256.MultiplyAddEstimate(a.value.AsSingle(), b.value.AsSingle(), value.AsSingle()).AsDouble();
}
