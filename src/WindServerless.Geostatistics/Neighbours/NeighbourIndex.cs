using System.Buffers;
using System.Numerics;

namespace WindServerless.Geostatistics.Neighbours;

/// <summary>Receives a run of consecutive targets that all have the same nearest stations.</summary>
internal delegate void RunVisitor(in TargetBlock run, ReadOnlySpan<int> nearest, Span<double> values, Span<double> variances);

/// <summary>Finds the nearest stations. Equal distances are settled by position, so the stations' order does not matter.</summary>
internal sealed class NeighbourIndex(Sites stations)
{
    /// <summary>Every station, nearest first.</summary>
    public int[] ByDistance(double x, double y)
    {
        int[] order = [.. Enumerable.Range(0, stations.Count)];
        double[] squares = Array.ConvertAll(order, i => stations.SquaredDistance(i, x, y));
        Array.Sort(squares, order);
        Sort(order, squares);
        return order;
    }

    /// <summary>
    /// Splits a block into runs with the same <paramref name="count"/> nearest stations. On a grid that set seldom changes,
    /// so it is found once and then only checked, a vector of targets at a time.
    /// </summary>
    public void ForEachRun(in TargetBlock block, int count, Span<double> values, Span<double> variances, RunVisitor visit)
    {
        int[] indices = ArrayPool<int>.Shared.Rent(stations.Count);
        double[] squares = ArrayPool<double>.Shared.Rent(stations.Count);
        Span<int> pool = indices.AsSpan(0, Shortlist(block, count, indices, squares));
        for (int start = 0; start < block.Count;)
        {
            for (int i = 0; i < pool.Length; i++)
            {
                squares[i] = stations.SquaredDistance(pool[i], block.X[start], block.Y[start]);
            }

            Sort(pool, squares);
            int length = 1 + Unchanged(block.Slice(start + 1, block.Count - start - 1), pool[..count], pool[count..]);
            visit(block.Slice(start, length), pool[..count], values[start..], variances.IsEmpty ? [] : variances[start..]);
            start += length;
        }

        ArrayPool<int>.Shared.Return(indices);
        ArrayPool<double>.Shared.Return(squares);
    }

    /// <summary>
    /// Lists the stations that can be among the nearest of any target in the block. With every target within r of a centre
    /// whose k-th station is at d, none lies beyond d + 2r.
    /// </summary>
    private int Shortlist(in TargetBlock block, int count, int[] indices, double[] squares)
    {
        double x = block.X[block.Count / 2], y = block.Y[block.Count / 2], radius = 0;
        for (int t = 0; t < block.Count; t++)
        {
            radius = Math.Max(radius, ((block.X[t] - x) * (block.X[t] - x)) + ((block.Y[t] - y) * (block.Y[t] - y)));
        }

        Span<double> best = squares.AsSpan(0, count);
        best.Fill(double.PositiveInfinity);
        for (int i = 0; i < stations.Count; i++)
        {
            double square = stations.SquaredDistance(i, x, y);
            if (square < best[^1])
            {
                int at = count - 1;
                for (; at > 0 && best[at - 1] > square; at--)
                {
                    best[at] = best[at - 1];
                }

                best[at] = square;
            }
        }

        double reach = (Math.Sqrt(best[^1]) + (2 * Math.Sqrt(radius))) * (1 + 1e-9);
        int found = 0;
        for (int i = 0; i < stations.Count; i++)
        {
            if (stations.SquaredDistance(i, x, y) <= reach * reach)
            {
                indices[found++] = i;
            }
        }

        return found;
    }

    /// <summary>How many leading targets are strictly nearer to all of one set than to any of the other.</summary>
    private int Unchanged(in TargetBlock block, ReadOnlySpan<int> inside, ReadOnlySpan<int> outside)
    {
        for (int t = 0; t < block.Count; t += Vector<double>.Count)
        {
            Vector<double> x = new(block.X[t..]), y = new(block.Y[t..]), farthest = default, closest = new(double.PositiveInfinity);
            foreach (int i in inside)
            {
                Vector<double> dx = x - new Vector<double>(stations.X[i]), dy = y - new Vector<double>(stations.Y[i]);
                farthest = Vector.MaxNative(farthest, (dx * dx) + (dy * dy));
            }

            foreach (int i in outside)
            {
                Vector<double> dx = x - new Vector<double>(stations.X[i]), dy = y - new Vector<double>(stations.Y[i]);
                closest = Vector.MinNative(closest, (dx * dx) + (dy * dy));
            }

            int lane = Vector.IndexOfWhereAllBitsSet(Vector.GreaterThanOrEqual(farthest, closest));
            if (lane >= 0)
            {
                return Math.Min(block.Count, t + lane);
            }
        }

        return block.Count;
    }

    /// <summary>An insertion sort, because the order at the previous target is nearly right.</summary>
    private void Sort(Span<int> order, Span<double> squares)
    {
        for (int i = 1; i < order.Length; i++)
        {
            var (station, square, at) = (order[i], squares[i], i);
            for (; at > 0 && (squares[at - 1] > square || (squares[at - 1] == square && Precedes(station, order[at - 1]))); at--)
            {
                (order[at], squares[at]) = (order[at - 1], squares[at - 1]);
            }

            (order[at], squares[at]) = (station, square);
        }
    }

    private bool Precedes(int a, int b) => (stations.X[a], stations.Y[a], a).CompareTo((stations.X[b], stations.Y[b], b)) < 0;
}
