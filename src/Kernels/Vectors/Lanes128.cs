using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VmlfnSweep.Kernels.Vectors;

/// <summary>The doubles of one 128-bit register.</summary>
internal unsafe struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private Vector128<double> value = value;

    public static int Count { [MethodImpl(Inline)] get => 2; }

    [MethodImpl(Inline)] public static Lanes128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(Inline)] public static Lanes128 Of(double value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) => new(Vector128.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(Inline)]
    public static Lanes128 WhereLess(Lanes128 x, Lanes128 limit, Lanes128 small, Lanes128 large) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(x.value, limit.value), small.value, large.value));

    [MethodImpl(Inline)]
    public static (Lanes128 Sin, Lanes128 Cos) SinCos(Lanes128 angle)
    {
        var (sin, cos) = Vector128.SinCos(angle.value);
        return (new(sin), new(cos));
    }

    [MethodImpl(Inline)] public static Lanes128 SquareRoot(Lanes128 x) => new(Vector128.Sqrt(x.value));

    [MethodImpl(Inline)] public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.value + b.value);

    [MethodImpl(Inline)] public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.value - b.value);

    [MethodImpl(Inline)] public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.value * b.value);

    [MethodImpl(Inline)] public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.value / b.value);

    [MethodImpl(Inline)] public void AddProduct(Lanes128 a, Lanes128 b) => value = Vector128.MultiplyAddEstimate(a.value, b.value, value);

    [MethodImpl(Inline)] public readonly void Store(double* target) => value.Store(target);

    [MethodImpl(Inline)] public readonly double Sum() => Vector128.Sum(value);

    [MethodImpl(Inline)] public static Lanes128 OfSingles(float value) => new(Vector128.Create(value).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes128 MultiplySingles(Lanes128 a, Lanes128 b) => new((a.value.AsSingle() * b.value.AsSingle()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes128 ToSingles(Lanes128 lower, Lanes128 upper) => new(Vector128.Narrow(lower.value, upper.value).AsDouble());

    [MethodImpl(Inline)]
    public static (Lanes128 Lower, Lanes128 Upper) ToDoubles(Lanes128 singles) =>
        (new(Vector128.WidenLower(singles.value.AsSingle())), new(Vector128.WidenUpper(singles.value.AsSingle())));

    [MethodImpl(Inline)]
    public void AddProductOfSingles(Lanes128 a, Lanes128 b) =>
        value = Vector128.MultiplyAddEstimate(a.value.AsSingle(), b.value.AsSingle(), value.AsSingle()).AsDouble();
}
