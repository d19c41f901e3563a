using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VmlfnSweep.Kernels.Vectors;

/// <summary>The doubles of one 512-bit register.</summary>
internal unsafe struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private Vector512<double> value = value;

    public static int Count { [MethodImpl(Inline)] get => 8; }

    [MethodImpl(Inline)] public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)] public static Lanes512 Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(Inline)]
    public static Lanes512 WhereLess(Lanes512 x, Lanes512 limit, Lanes512 small, Lanes512 large) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(x.value, limit.value), small.value, large.value));

    [MethodImpl(Inline)]
    public static (Lanes512 Sin, Lanes512 Cos) SinCos(Lanes512 angle)
    {
        var (sin, cos) = Vector512.SinCos(angle.value);
        return (new(sin), new(cos));
    }

    [MethodImpl(Inline)] public static Lanes512 SquareRoot(Lanes512 x) => new(Vector512.Sqrt(x.value));

    [MethodImpl(Inline)] public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.value + b.value);

    [MethodImpl(Inline)] public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.value - b.value);

    [MethodImpl(Inline)] public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.value * b.value);

    [MethodImpl(Inline)] public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.value / b.value);

    [MethodImpl(Inline)] public void AddProduct(Lanes512 a, Lanes512 b) => value = Vector512.MultiplyAddEstimate(a.value, b.value, value);

    [MethodImpl(Inline)] public readonly void Store(double* target) => value.Store(target);

    [MethodImpl(Inline)] public readonly double Sum() => Vector512.Sum(value);

    [MethodImpl(Inline)] public static Lanes512 OfSingles(float value) => new(Vector512.Create(value).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512 MultiplySingles(Lanes512 a, Lanes512 b) => new((a.value.AsSingle() * b.value.AsSingle()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512 ToSingles(Lanes512 lower, Lanes512 upper) => new(Vector512.Narrow(lower.value, upper.value).AsDouble());

    [MethodImpl(Inline)]
    public static (Lanes512 Lower, Lanes512 Upper) ToDoubles(Lanes512 singles) =>
        (new(Vector512.WidenLower(singles.value.AsSingle())), new(Vector512.WidenUpper(singles.value.AsSingle())));

    [MethodImpl(Inline)]
    public void AddProductOfSingles(Lanes512 a, Lanes512 b) =>
        value = Vector512.MultiplyAddEstimate(a.value.AsSingle(), b.value.AsSingle(), value.AsSingle()).AsDouble();
}
