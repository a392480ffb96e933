using Microsoft.Win32.SafeHandles;

namespace WindServerless.Gis.Native;

/// <summary>Something that GDAL allocated. None may be used from two threads at once.</summary>
internal abstract class GdalHandle(Action<nint> release) : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    protected override bool ReleaseHandle()
    {
        release(handle);
        return true;
    }
}

internal sealed class DatasetHandle() : GdalHandle(Gdal.GDALClose);

internal sealed class SpatialReferenceHandle() : GdalHandle(Gdal.OSRRelease);

internal sealed class TransformationHandle() : GdalHandle(Gdal.OCTDestroyCoordinateTransformation);

internal sealed class FeatureHandle() : GdalHandle(Gdal.OGR_F_Destroy);

internal sealed class GeometryHandle() : GdalHandle(Gdal.OGR_G_DestroyGeometry);

internal sealed class TranslateOptionsHandle() : GdalHandle(Gdal.GDALTranslateOptionsFree);

internal sealed class VectorTranslateOptionsHandle() : GdalHandle(Gdal.GDALVectorTranslateOptionsFree);
