namespace WindServerless.Observations.Files;

/// <summary>A plain file, or one unpacked from an archive.</summary>
/// <param name="Name">For messages: the file, then the path inside it.</param>
internal sealed record Member(string Name, ArraySegment<byte> Bytes, bool IsWorkbook = false)
{
    /// <summary>The innermost file name, without folders.</summary>
    public string FileName => Name[(Name.LastIndexOfAny(['/', '\\']) + 1)..];

    public MemoryStream Open() => new(Bytes.Array ?? [], Bytes.Offset, Bytes.Count, writable: false);
}
