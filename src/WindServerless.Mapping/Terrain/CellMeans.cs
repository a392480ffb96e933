using WindServerless.Gis;
using WindServerless.Gis.Rasters;

namespace WindServerless.Mapping.Terrain;

/// <summary>
/// The mean of a function of a raster's pixels over each cell, where any are known. Cells are sampled in blocks that are
/// fixed on the lattice, so a cell's value does not depend on the window through which it is asked for.
/// </summary>
/// <param name="transform">Turns pixel values into what is averaged, in place. NaN is left out of the mean.</param>
/// <param name="grid">The study's grid. Lattices coarser than it only feed smoothing, and are sampled more thinly.</param>
internal sealed class CellMeans(RasterSource source, Grid grid, bool smooth, Action<Span<float>> transform)
{
    private const int SamplesAcrossBlock = 768, MostCachedCells = 16 << 20;

    private readonly Dictionary<Grid, float[]> blocks = [];
    private readonly float[] samples = GC.AllocateUninitializedArray<float>(SamplesAcrossBlock * SamplesAcrossBlock);
    private long cachedCells;

    public double PixelSizeMetres { get; } = source.PixelSizeAt(grid.CentreX(grid.Columns / 2), grid.CentreY(grid.Rows / 2));

    public float[] Read(Grid window)
    {
        // Twice a pixel where pixels are few to a cell, so that those cut by its edge count in part.
        double pixels = window.CellSize / PixelSizeMetres;
        int across = window.CellSize > grid.CellSize ? Math.Clamp((int)Math.Ceiling(pixels - 0.05), 1, 10)
            : Math.Clamp((int)Math.Ceiling((pixels * (pixels < 4 ? 2 : 1)) - 0.05), 1, 32);
        int side = Math.Min(256, SamplesAcrossBlock / across);
        float[] values = window.Filled(float.NaN);
        foreach (Grid coarse in window.Coarser(side).Tiles(1))
        {
            Grid block = window with { Left = coarse.Left * side, Top = coarse.Top * side, Columns = side, Rows = side };
            if (!blocks.TryGetValue(block, out float[]? means))
            {
                if ((cachedCells += side * side) > MostCachedCells)
                {
                    blocks.Clear();
                    cachedCells = 0;
                }

                means = blocks[block] = source.MayCover(block) ? Average(block, across) : [];
            }

            if (means.Length > 0)
            {
                block.CopyTo(means, window, values);
            }
        }

        return values;
    }

    private float[] Average(Grid block, int across)
    {
        int side = block.Columns, width = side * across;
        Span<float> fine = samples.AsSpan(0, width * width);
        source.Read(new Grid(block.Crs, block.CellSize / across, block.Left * across, block.Top * across, width, width), smooth, fine);
        transform(fine);
        var means = new float[side * side];
        for (int cell = 0; cell < means.Length; cell++)
        {
            double sum = 0;
            int known = 0, corner = (cell / side * across * width) + (cell % side * across);
            for (int row = 0; row < across; row++)
            {
                foreach (float value in fine.Slice(corner + (row * width), across))
                {
                    (sum, known) = float.IsFinite(value) ? (sum + value, known + 1) : (sum, known);
                }
            }

            means[cell] = (float)(sum / known);
        }

        return means;
    }
}
