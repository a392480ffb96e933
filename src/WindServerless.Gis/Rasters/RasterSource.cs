using System.Globalization;
using WindServerless.Gis.Native;

namespace WindServerless.Gis.Rasters;

/// <summary>One band of a raster in any format and coordinate system, read by window onto grids of one other system. It belongs to one thread.</summary>
internal sealed class RasterSource : IDisposable
{
    /// <summary>GDAL holds a whole block in memory to read any pixel of it.</summary>
    private const long LargestBlockPixels = 64 << 20;

    private readonly GeoFile file;
    private readonly DatasetHandle whole, band;
    private readonly SpatialReferenceHandle gridReference;
    private readonly Transformation fromGrid;
    private readonly double[] transform = new double[6];
    private readonly double scale, offset;
    private readonly float signedNoData = float.NaN;
    private readonly bool signedBytes;

    /// <exception cref="GisException">It cannot be opened, lacks that band, or is not georeferenced.</exception>
    public RasterSource(GeoFile file, int bandNumber, CoordinateSystem gridSystem)
    {
        this.file = file;
        whole = file.Open();
        try
        {
            int bands = Gdal.GDALGetRasterCount(whole);
            nint raw = bandNumber <= bands ? Gdal.GDALGetRasterBand(whole, bandNumber) : throw file.Error($"it has {bands} bands, and band {bandNumber} is asked for");
            CoordinateSystem own = Gdal.GDALGetGeoTransform(whole, transform) == 0 && CoordinateSystem.Of(Gdal.GDALGetSpatialRef(whole)) is { } known ? known
                : throw file.Error("it does not say where it lies, or in which coordinate system. Assign one, for example with \"gdal_translate -a_srs\".");
            Gdal.GDALGetBlockSize(raw, out int blockColumns, out int blockRows);
            if ((long)blockColumns * blockRows > LargestBlockPixels)
            {
                throw file.Error($"it is stored in blocks of {blockColumns} × {blockRows} pixels, and {LargestBlockPixels >> 20} million is the limit. Tile it with \"gdal_translate -of COG\".");
            }

            (scale, offset) = (Gdal.GDALGetRasterScale(raw, 0), Gdal.GDALGetRasterOffset(raw, 0));

            // Before 3.7 GDAL has no signed byte. It reads −128 as 128, and so misses it as the no-data value.
            signedBytes = Gdal.Text(Gdal.GDALGetMetadataItem(raw, "PIXELTYPE", "IMAGE_STRUCTURE")) == "SIGNEDBYTE";
            signedNoData = Gdal.GDALGetRasterNoDataValue(raw, out int isSet) is var noData && isSet != 0 ? (float)noData : float.NaN;
            (gridReference, fromGrid) = (gridSystem.Create(), new Transformation(gridSystem, own));
            using var options = Gdal.GDALTranslateOptionsNew(["-of", "VRT", "-b", bandNumber.ToString(CultureInfo.InvariantCulture), null], 0);
            band = bands == 1 ? whole : Gdal.GDALTranslate("", whole, options, 0);
        }
        catch
        {
            whole.Dispose();
            throw;
        }
    }

    /// <summary>The side of one pixel near a point of the grid, in the grid's unit; infinite where the raster's system cannot tell.</summary>
    public double PixelSizeAt(double x, double y)
    {
        var (columns, rows) = Pixels([x, x + 10, x], [y, y, y + 10]);
        double size = 10 / Math.Sqrt(Math.Abs(((columns[1] - columns[0]) * (rows[2] - rows[0])) - ((columns[2] - columns[0]) * (rows[1] - rows[0]))));
        return size > 0 ? size : double.PositiveInfinity;
    }

    /// <summary>False only if the window surely misses the raster.</summary>
    public bool MayCover(Grid window)
    {
        var (west, south, east, north) = window.Bounds();
        double midX = (west + east) / 2, midY = (south + north) / 2;
        var (columns, rows) = Pixels([west, midX, east, west, east, west, midX, east], [south, south, south, midY, midY, north, north, north]);
        double slack = 2 + (0.05 * (columns.Max() - columns.Min() + rows.Max() - rows.Min()));
        bool mayWrap = Math.Abs(transform[1]) < 5 && transform[0] + (transform[1] * Gdal.GDALGetRasterXSize(whole)) is > 180 and <= 361;
        return !(rows.Max() < -slack || rows.Min() > Gdal.GDALGetRasterYSize(whole) + slack
            || (!mayWrap && (columns.Max() < -slack || columns.Min() > Gdal.GDALGetRasterXSize(whole) + slack)));
    }

    /// <summary>Writes the value at each cell's centre, or NaN. Overviews are never used: those of a class raster may be averages.</summary>
    /// <param name="smooth">Interpolates between pixels, which suits quantities and not classes.</param>
    /// <exception cref="GisException">The file is damaged.</exception>
    public void Read(Grid window, bool smooth, Span<float> values)
    {
        using var canvas = new Canvas(window, gridReference, float.NaN);
        using var options = Gdal.GDALWarpAppOptionsNew(["-r", smooth ? "bilinear" : "near", "-ovr", "NONE", "-et", "0.02", "-wm", "32", "-wo", "XSCALE=1", "-wo", "YSCALE=1", null], 0);
        Gdal.CPLErrorReset();
        if (Gdal.GDALWarp(0, canvas.Dataset, 1, [band.DangerousGetHandle()], options, 0) == 0)
        {
            throw file.Error($"it cannot be read, and may be damaged or cut off. ({Gdal.LastError})");
        }

        canvas.Read(values);
        if (signedBytes || scale != 1 || offset != 0)
        {
            foreach (ref float value in values)
            {
                value -= signedBytes && value > 127 ? 256 : 0;
                value = signedBytes && value == signedNoData ? float.NaN : (float)((value * scale) + offset);
            }
        }
    }

    public void Dispose()
    {
        band.Dispose();
        whole.Dispose();
        fromGrid.Dispose();
        gridReference.Dispose();
    }

    private (double[] Columns, double[] Rows) Pixels(double[] x, double[] y)
    {
        fromGrid.Apply(x, y);
        double determinant = (transform[1] * transform[5]) - (transform[2] * transform[4]);
        return (
            [.. x.Zip(y, (east, north) => (((east - transform[0]) * transform[5]) - ((north - transform[3]) * transform[2])) / determinant)],
            [.. x.Zip(y, (east, north) => (((north - transform[3]) * transform[1]) - ((east - transform[0]) * transform[4])) / determinant)]);
    }
}
