using Composite.IO.Maps;

namespace Composite.IO.Tiff;

/// <summary>The fields of GeoTIFF that tie cells to a map.</summary>
internal static class GeoTiff
{
    /// <summary>The key that says whether raster coordinates count from a cell's corner, or from its centre.</summary>
    private const int RasterType = 1025,
        PixelIsPoint = 2;

    public static MapPlace? Read(TiffDirectory directory)
    {
        double[] Numbers(TiffTag tag) => directory.Field(tag)?.Numbers ?? [];
        var place =
            Numbers(TiffTag.ModelPixelScale) is [var width, var height, ..]
            && Numbers(TiffTag.ModelTiepoint) is [var column, var row, _, var x, var y, _]
                ? new MapPlace(x, y, (width, 0), (0, -height)).Shift(-column, -row)
            : Numbers(TiffTag.ModelTransformation) is { Length: 16 } matrix
                ? new(matrix[3], matrix[7], (matrix[0], matrix[4]), (matrix[1], matrix[5]))
            : null;
        return
            place is null
            || Numbers(TiffTag.GeoKeyDirectory).Chunk(4).Any(key => key is [RasterType, 0, 1, PixelIsPoint])
            ? place
            : place.Shift(0.5, 0.5);
    }

    public static TiffField[] Fields(MapPlace place)
    {
        var (x, y, across, down) = place.Shift(-0.5, -0.5);
        return place.IsTurned || across.X < 0 || down.Y > 0
            ?
            [
                TiffField.Of(
                    TiffTag.ModelTransformation,
                    TiffField.Double,
                    [across.X, down.X, 0, x, across.Y, down.Y, 0, y, .. new double[7], 1]
                ),
            ]
            :
            [
                TiffField.Of(TiffTag.ModelPixelScale, TiffField.Double, across.X, -down.Y, 0),
                TiffField.Of(TiffTag.ModelTiepoint, TiffField.Double, 0, 0, 0, x, y, 0),
            ];
    }
}
