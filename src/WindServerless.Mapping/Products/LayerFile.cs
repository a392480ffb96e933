using WindServerless.Gis;
using WindServerless.Gis.Rasters;
using WindServerless.Mapping.Stages;
using WindServerless.Mapping.Storage;

namespace WindServerless.Mapping.Products;

/// <summary>Joins windows of cells into one of the run's rasters.</summary>
internal static class LayerFile
{
    /// <param name="windows">Each is fetched when its turn comes, so only one is in memory beside the raster.</param>
    /// <returns>Null if no cell has a value.</returns>
    public static async Task<LayerStatistics?> WriteAsync(Workspace workspace, MapLayer layer, Grid grid, IEnumerable<(Grid Window, Func<Task<float[]>> Fetch)> windows)
    {
        RunPlan plan = await workspace.PlanAsync();
        using var scratch = new ScratchFolder();
        var (cells, least, sum, most) = (0L, float.MaxValue, 0.0, float.MinValue);
        using (var writer = new CogWriter(grid, scratch["layer.tif"]))
        {
            foreach (var (window, fetch) in windows)
            {
                float[] values = await fetch();
                writer.Write(window, values);
                foreach (float value in values)
                {
                    if (float.IsFinite(value))
                    {
                        (cells, least, sum, most) = (cells + 1, Math.Min(least, value), sum + value, Math.Max(most, value));
                    }
                }
            }

            var metadata = new Dictionary<string, string> { ["STUDY"] = plan.Study.Name, ["RUN"] = plan.Run };
            if (layer.Quantity == "payback")
            {
                metadata["NEVER"] = $"{MapLayer.Never}";
            }

            if (plan.Study.Roughness.Note is { } note)
            {
                metadata["NOTE"] = note;
            }

            writer.Save(layer.Title, layer.Unit, metadata, averageOverviews: !layer.HasCodes());
        }

        await workspace.Store.UploadAsync($"{workspace.OutputFolder}/{layer.File}", scratch["layer.tif"]);
        return cells == 0 ? null : new LayerStatistics(cells, Digits.Six(least), Digits.Six(sum / cells), Digits.Six(most));
    }
}
