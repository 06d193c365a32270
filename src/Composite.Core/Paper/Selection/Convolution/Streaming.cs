using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Composite.Core.Paper.Selection.Convolution;

/// <summary>Stores that pass the caches by, and so need not read the memory that they overwrite.</summary>
internal static unsafe class Streaming
{
    /// <summary>Copies whole cache lines of singles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(float* source, float* destination, int count)
    {
        for (nint at = 0; at < count; at += Vector256<float>.Count)
        {
            Vector256.Load(source + at).StoreAlignedNonTemporal(destination + at);
        }
    }

    /// <summary>Puts such stores before all later ones, so that another thread may be told of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Finish()
    {
        if (Sse.IsSupported)
        {
            Sse.StoreFence();
        }
    }
}
