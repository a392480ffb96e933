using System.Buffers;
using WindServerless.Gis;
using WindServerless.Gis.Rasters;

namespace WindServerless.Mapping.Terrain;

/// <summary>
/// The mean of a function of a raster's pixels over each cell, where any are known. Cells are sampled in blocks that are
/// fixed on the lattice, so a cell's value does not depend on the window through which it is asked for.
/// </summary>
/// <param name="channels">Each turns pixel values into something to average, in place. NaN is left out of the mean.</param>
/// <param name="grid">The study's grid. Lattices coarser than it only feed smoothing, and are sampled more thinly.</param>
internal sealed class CellMeans(RasterSource source, Grid grid, bool smooth, params Action<Span<float>>[] channels)
{
    private const int SamplesAcrossBlock = 768, MostCachedCells = 16 << 20;

    private readonly Dictionary<(Grid, int), float[]> blocks = [];
    private long cachedCells;

    public double PixelSizeMetres { get; } = source.PixelSizeAt(grid.CentreX(grid.Columns / 2), grid.CentreY(grid.Rows / 2));

    public float[] Read(Grid window) => Read(window, 0);

    public float[] Read(Grid window, int channel)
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
            if (!blocks.TryGetValue((block, channel), out float[]? means))
            {
                if ((cachedCells += side * side) > MostCachedCells)
                {
                    blocks.Clear();
                    cachedCells = 0;
                }

                Load(block, across, channel);
                means = blocks[(block, channel)];
            }

            if (means.Length > 0)
            {
                block.CopyTo(means, window, values);
            }
        }

        return values;
    }

    private static float[] Average(ReadOnlySpan<float> fine, int side, int across)
    {
        var (means, width) = (new float[side * side], side * across);
        Span<float> sums = stackalloc float[width], counts = stackalloc float[width];
        for (int row = 0; row < side; row++)
        {
            sums.Clear();
            counts.Clear();
            for (int line = row * across; line < (row + 1) * across; line++)
            {
                ReadOnlySpan<float> values = fine.Slice(line * width, width);
                for (int i = 0; i < values.Length; i++)
                {
                    bool known = float.IsFinite(values[i]);
                    sums[i] += known ? values[i] : 0;
                    counts[i] += known ? 1 : 0;
                }
            }

            for (int column = 0; column < side; column++)
            {
                double sum = 0, count = 0;
                for (int i = column * across; i < (column + 1) * across; i++)
                {
                    (sum, count) = (sum + sums[i], count + counts[i]);
                }

                means[(row * side) + column] = (float)(sum / count);
            }
        }

        return means;
    }

    /// <summary>Reading is the costly part, and a coarse lattice is soon asked for every channel, so there all are made at once.</summary>
    private void Load(Grid block, int across, int channel)
    {
        int width = block.Columns * across, count = width * width;
        bool covered = source.MayCover(block);
        float[] buffer = ArrayPool<float>.Shared.Rent(2 * count);
        Span<float> pixels = buffer.AsSpan(0, count), values = buffer.AsSpan(count, count);
        if (covered)
        {
            source.Read(new Grid(block.Crs, block.CellSize / across, block.Left * across, block.Top * across, width, width), smooth, pixels);
        }

        foreach (int wanted in block.CellSize > grid.CellSize ? Enumerable.Range(0, channels.Length) : [channel])
        {
            pixels.CopyTo(values);
            channels[wanted](covered ? values : []);
            blocks[(block, wanted)] = covered ? Average(values, block.Columns, across) : [];
        }

        ArrayPool<float>.Shared.Return(buffer);
    }
}
