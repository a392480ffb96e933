namespace WindServerless.Gis;

/// <summary>A raster, a vector file or a coordinate system cannot be used. The message names it and says why.</summary>
internal sealed class GisException(string message) : Exception(message);

/// <summary>GDAL is not installed, or is too old. The message says how to get it.</summary>
internal sealed class GdalMissingException(string message) : Exception(message);
