using WindServerless.Gis.Native;

namespace WindServerless.Gis.Rasters;

/// <summary>Collects windows of cells and saves them as a Float32 Cloud Optimized GeoTIFF. It holds four bytes a cell in memory.</summary>
internal sealed class CogWriter : IDisposable
{
    public const float NoData = -9999;

    private readonly Canvas canvas;
    private readonly string path;

    public CogWriter(Grid grid, string path)
    {
        using SpatialReferenceHandle reference = grid.System().Create();
        (this.path, canvas) = (path, new Canvas(grid, reference, NoData));
    }

    /// <param name="values">NaN stands for no data.</param>
    public void Write(Grid window, float[] values) => canvas.Write(window, Array.ConvertAll(values, value => float.IsFinite(value) ? value : NoData));

    /// <param name="averageOverviews">False where a value is a code that must not be blended with its neighbours.</param>
    public void Save(string description, string unit, IReadOnlyDictionary<string, string> metadata, bool averageOverviews = true)
    {
        Gdal.CPLErrorReset();
        Gdal.GDALSetDescription(canvas.Band, description);
        Gdal.Check(
            Gdal.GDALSetRasterUnitType(canvas.Band, unit) == 0 && metadata.All(item => Gdal.GDALSetMetadataItem(canvas.Dataset.DangerousGetHandle(), item.Key, item.Value, null) == 0),
            "describing a raster");
        string?[] options = ["COMPRESS=DEFLATE", "PREDICTOR=YES", "LEVEL=2", "BIGTIFF=IF_SAFER", $"RESAMPLING={(averageOverviews ? "AVERAGE" : "NEAREST")}", null];
        using (DatasetHandle copy = Gdal.GDALCreateCopy(Gdal.GDALGetDriverByName("COG"), path, canvas.Dataset, 0, options, 0, 0))
        {
            Gdal.Check(!copy.IsInvalid, $"writing {path}");
        }

        Gdal.Check(!Gdal.HasFailed, $"closing {path}");
    }

    public void Dispose() => canvas.Dispose();
}
