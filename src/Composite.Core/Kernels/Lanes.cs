using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Composite.Core.Kernels;

// The runtime's own interface over its vector types is internal, so each width gets a thin wrapper here.

internal readonly struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    private readonly Vector512<float> v = value;

    public static int Count => 16;

    [MethodImpl(AggressiveInlining)] public static Lanes512 Of(float value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(ref readonly float source, nint index) => new(Vector512.LoadUnsafe(in source, (nuint)index));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 MultiplySubtract(Lanes512 a, Lanes512 b, Lanes512 c) => new(Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(a.v, b.v, c.v) : Vector512.MultiplyAddEstimate(-a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Exp(Lanes512 a) => new(Vector512.Exp(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Floor(Lanes512 a) => new(Vector512.Floor(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 ScaleB(Lanes512 a, Lanes512 n) => new((a.v.AsInt32() + (Vector512.ConvertToInt32Native(n.v) << 23)).AsSingle());
    [MethodImpl(AggressiveInlining)] public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 IfLess(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) => new(Vector512.ConditionalSelect(Vector512.LessThan(a.v, b.v), then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static bool AnyLess(Lanes512 a, Lanes512 b) => Vector512.LessThanAny(a.v, b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 Delay(Lanes512 before, Lanes512 a) => new(Avx512F.IsSupported ? Avx512F.AlignRight32(a.v.AsInt32(), before.v.AsInt32(), 15).AsSingle() : Vector512.Shuffle(a.v, Vector512<int>.Indices - Vector512<int>.One).WithElement(0, before.v[15]));
    [MethodImpl(AggressiveInlining)] public void Store(ref float destination, nint index) => v.StoreUnsafe(ref destination, (nuint)index);
    [MethodImpl(AggressiveInlining)] public float Sum() => Vector512.Sum(v);
}

internal readonly struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    private readonly Vector256<float> v = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)] public static Lanes256 Of(float value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(ref readonly float source, nint index) => new(Vector256.LoadUnsafe(in source, (nuint)index));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 MultiplySubtract(Lanes256 a, Lanes256 b, Lanes256 c) => new(Fma.IsSupported ? Fma.MultiplyAddNegated(a.v, b.v, c.v) : Vector256.MultiplyAddEstimate(-a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Abs(Lanes256 a) => new(Vector256.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Exp(Lanes256 a) => new(Vector256.Exp(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Floor(Lanes256 a) => new(Vector256.Floor(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 ScaleB(Lanes256 a, Lanes256 n) => new((a.v.AsInt32() + (Vector256.ConvertToInt32Native(n.v) << 23)).AsSingle());
    [MethodImpl(AggressiveInlining)] public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 IfLess(Lanes256 a, Lanes256 b, Lanes256 then, Lanes256 otherwise) => new(Vector256.ConditionalSelect(Vector256.LessThan(a.v, b.v), then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static bool AnyLess(Lanes256 a, Lanes256 b) => Vector256.LessThanAny(a.v, b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 Delay(Lanes256 before, Lanes256 a) => new(Avx2.IsSupported ? Avx2.AlignRight(a.v.AsByte(), Avx.Permute2x128(before.v, a.v, 0x21).AsByte(), 12).AsSingle() : Vector256.Shuffle(a.v, Vector256<int>.Indices - Vector256<int>.One).WithElement(0, before.v[7]));
    [MethodImpl(AggressiveInlining)] public void Store(ref float destination, nint index) => v.StoreUnsafe(ref destination, (nuint)index);
    [MethodImpl(AggressiveInlining)] public float Sum() => Vector256.Sum(v);
}

internal readonly struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    private readonly Vector128<float> v = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)] public static Lanes128 Of(float value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(ref readonly float source, nint index) => new(Vector128.LoadUnsafe(in source, (nuint)index));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 MultiplySubtract(Lanes128 a, Lanes128 b, Lanes128 c) => new(Vector128.MultiplyAddEstimate(-a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Abs(Lanes128 a) => new(Vector128.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Exp(Lanes128 a) => new(Vector128.Exp(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Floor(Lanes128 a) => new(Vector128.Floor(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 ScaleB(Lanes128 a, Lanes128 n) => new((a.v.AsInt32() + (Vector128.ConvertToInt32Native(n.v) << 23)).AsSingle());
    [MethodImpl(AggressiveInlining)] public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 IfLess(Lanes128 a, Lanes128 b, Lanes128 then, Lanes128 otherwise) => new(Vector128.ConditionalSelect(Vector128.LessThan(a.v, b.v), then.v, otherwise.v));
    [MethodImpl(AggressiveInlining)] public static bool AnyLess(Lanes128 a, Lanes128 b) => Vector128.LessThanAny(a.v, b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 Delay(Lanes128 before, Lanes128 a) => new(Ssse3.IsSupported ? Ssse3.AlignRight(a.v.AsByte(), before.v.AsByte(), 12).AsSingle() : AdvSimd.IsSupported ? AdvSimd.ExtractVector128(before.v, a.v, 3) : Vector128.Create(before.v[3], a.v[0], a.v[1], a.v[2]));
    [MethodImpl(AggressiveInlining)] public void Store(ref float destination, nint index) => v.StoreUnsafe(ref destination, (nuint)index);
    [MethodImpl(AggressiveInlining)] public float Sum() => Vector128.Sum(v);
}

internal readonly struct Lanes1(float value) : ILanes<Lanes1>
{
    private readonly float v = value;

    public static int Count => 1;

    [MethodImpl(AggressiveInlining)] public static Lanes1 Of(float value) => new(value);
    [MethodImpl(AggressiveInlining)] public static Lanes1 Load(ref readonly float source, nint index) => new(Unsafe.Add(ref Unsafe.AsRef(in source), index));
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator +(Lanes1 a, Lanes1 b) => new(a.v + b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator -(Lanes1 a, Lanes1 b) => new(a.v - b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator *(Lanes1 a, Lanes1 b) => new(a.v * b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 operator /(Lanes1 a, Lanes1 b) => new(a.v / b.v);
    [MethodImpl(AggressiveInlining)] public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new(float.MultiplyAddEstimate(a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 MultiplySubtract(Lanes1 a, Lanes1 b, Lanes1 c) => new(float.MultiplyAddEstimate(-a.v, b.v, c.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Abs(Lanes1 a) => new(MathF.Abs(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Sqrt(Lanes1 a) => new(MathF.Sqrt(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Exp(Lanes1 a) => new(MathF.Exp(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Floor(Lanes1 a) => new(MathF.Floor(a.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 ScaleB(Lanes1 a, Lanes1 n) => new(BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(a.v) + ((int)n.v << 23)));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Min(Lanes1 a, Lanes1 b) => new(float.MinNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 Max(Lanes1 a, Lanes1 b) => new(float.MaxNative(a.v, b.v));
    [MethodImpl(AggressiveInlining)] public static Lanes1 IfLess(Lanes1 a, Lanes1 b, Lanes1 then, Lanes1 otherwise) => new(a.v < b.v ? then.v : otherwise.v);
    [MethodImpl(AggressiveInlining)] public static bool AnyLess(Lanes1 a, Lanes1 b) => a.v < b.v;
    [MethodImpl(AggressiveInlining)] public static Lanes1 Delay(Lanes1 before, Lanes1 a) => before;
    [MethodImpl(AggressiveInlining)] public void Store(ref float destination, nint index) => Unsafe.Add(ref destination, index) = v;
    [MethodImpl(AggressiveInlining)] public float Sum() => v;
}
