using System.Runtime.CompilerServices;

namespace Composite.Core.Paper.Weights;

/// <summary>The points x with Normal·x ≤ Offset. The normal is a unit vector.</summary>
internal readonly record struct HalfSpace(double X, double Y, double Z, double Offset);

/// <summary>The exact volume of what half-spaces leave of the unit cube [0, 1]³.</summary>
internal static class CellVolume
{
    /// <summary>A cut that is shallower, in cells, is ignored. So no cut coincides with a face of the cube.</summary>
    public const double LeastCut = 1e-10;

    private const int MostPlanes = 12;

    /// <summary>
    /// The volume for up to six half-spaces: by the divergence theorem, a third of Σ offset × area over the faces.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<HalfSpace> spaces)
    {
        Span<HalfSpace> planes = stackalloc HalfSpace[MostPlanes];
        int count = 0;
        foreach (var space in spaces)
        {
            double centre = (space.X + space.Y + space.Z) / 2;
            double radius = (Math.Abs(space.X) + Math.Abs(space.Y) + Math.Abs(space.Z)) / 2;
            if (space.Offset <= centre - radius + LeastCut)
            {
                return 0;
            }

            if (space.Offset < centre + radius - LeastCut)
            {
                planes[count++] = space;
            }
        }

        if (count == 0)
        {
            return 1;
        }

        for (int side = 0; side < 2; side++)
        {
            int outward = (2 * side) - 1;
            planes[count++] = new(outward, 0, 0, side);
            planes[count++] = new(0, outward, 0, side);
            planes[count++] = new(0, 0, outward, side);
        }

        double volume = 0;
        for (int face = 0; face < count; face++)
        {
            volume += planes[face].Offset == 0 ? 0 : planes[face].Offset * Area(planes[..count], face) / 3;
        }

        return Math.Max(0, volume);
    }

    /// <summary>Clips a square on one plane by all other planes, in coordinates (s, t) on that plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Area(ReadOnlySpan<HalfSpace> planes, int face)
    {
        var (x, y, z, offset) = planes[face];

        // An orthonormal basis of the plane: two columns of the reflection that takes the last axis to the normal.
        double sign = z < 0 ? -1 : 1,
            k = 1 / (1 + Math.Abs(z));
        double sx = 1 - (k * x * x),
            sy = -k * x * y,
            sz = -sign * x,
            tx = sy,
            ty = 1 - (k * y * y),
            tz = -sign * y;

        Span<double> polygon = stackalloc double[4 * MostPlanes],
            clipped = stackalloc double[4 * MostPlanes];
        ReadOnlySpan<double> square = [-2, -2, 2, -2, 2, 2, -2, 2];
        square.CopyTo(polygon);
        int length = square.Length;
        for (int other = 0; other < planes.Length && length > 0; other++)
        {
            if (other == face)
            {
                continue;
            }

            var p = planes[other];
            double a = (p.X * sx) + (p.Y * sy) + (p.Z * sz),
                b = (p.X * tx) + (p.Y * ty) + (p.Z * tz);
            double c = p.Offset - (offset * ((p.X * x) + (p.Y * y) + (p.Z * z)));
            double s0 = polygon[length - 2],
                t0 = polygon[length - 1],
                room0 = c - (a * s0) - (b * t0);
            int kept = 0;
            for (int i = 0; i < length; i += 2)
            {
                double s = polygon[i],
                    t = polygon[i + 1],
                    room = c - (a * s) - (b * t);
                if (room >= 0 != room0 >= 0)
                {
                    double share = room0 / (room0 - room);
                    clipped[kept++] = s0 + (share * (s - s0));
                    clipped[kept++] = t0 + (share * (t - t0));
                }

                if (room >= 0)
                {
                    clipped[kept++] = s;
                    clipped[kept++] = t;
                }

                (s0, t0, room0) = (s, t, room);
            }

            var spare = polygon;
            polygon = clipped;
            clipped = spare;
            length = kept;
        }

        double twice = 0;
        for (int i = 2; i + 2 < length; i += 2)
        {
            twice +=
                ((polygon[i] - polygon[0]) * (polygon[i + 3] - polygon[1]))
                - ((polygon[i + 2] - polygon[0]) * (polygon[i + 1] - polygon[1]));
        }

        return twice / 2;
    }
}
