using System.Text.Json;
using WindServerless.Gis.Vectors;
using WindServerless.Mapping.Storage;

namespace WindServerless.Mapping.Output;

/// <summary>GeoJSON in degrees, to about a decimetre.</summary>
internal static class GeoJson
{
    public static object Point(double longitude, double latitude) => new { Type = "Point", Coordinates = new[] { Math.Round(longitude, 6), Math.Round(latitude, 6) } };

    public static object Polygons(Area area) => new { Type = "MultiPolygon", Coordinates = Rounded(area, 6) };

    public static IEnumerable<IEnumerable<IEnumerable<double[]>>> Rounded(Area area, int decimals) =>
        area.Rings.Select(polygon => polygon.Select(ring => ring.Select(point => Array.ConvertAll(point, coordinate => Math.Round(coordinate, decimals)))));

    public static byte[] Collection(IEnumerable<(object Geometry, object Properties)> features) => JsonSerializer.SerializeToUtf8Bytes(
        new { Type = "FeatureCollection", Features = features.Select(feature => new { Type = "Feature", feature.Properties, feature.Geometry }) }, FileStores.Working);
}
