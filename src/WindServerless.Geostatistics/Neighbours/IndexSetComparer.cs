using System.Runtime.InteropServices;

namespace WindServerless.Geostatistics.Neighbours;

/// <summary>Compares sorted arrays of indices by their content.</summary>
internal sealed class IndexSetComparer : IEqualityComparer<int[]>
{
    public static IndexSetComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
