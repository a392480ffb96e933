using WindServerless.Observations.Files;
using WindServerless.Observations.Formats;

namespace WindServerless.Observations;

/// <summary>Everything in one file, or in all the members of one archive.</summary>
/// <param name="Entries">Rows of station tables and station lists.</param>
/// <param name="SetAside">Why each unreadable member of an archive was left out.</param>
/// <param name="Notes">What a person should know about how the file was read.</param>
internal sealed record ObservationFile(string Name, IReadOnlyList<StationYear> Years, IReadOnlyList<StationEntry> Entries, IReadOnlyList<string> SetAside, IReadOnlyList<string> Notes)
{
    /// <summary>Reads a file of any known format, which is told by its content.</summary>
    /// <exception cref="BadFileException">Nothing in it can be used.</exception>
    public static ObservationFile Read(string name, Stream content)
    {
        var (years, entries, setAside, notes) = (new List<StationYear>(), new List<StationEntry>(), new List<BadFileException>(), new List<string>());
        int members = 0;
        Archives.ForEachMember(name, content, member =>
        {
            members++;
            try
            {
                var collector = new Collector(member.Name, !member.IsWorkbook && ((ReadOnlySpan<byte>)member.Bytes).TrimEnd((byte)0) is not [.., (byte)'\n' or (byte)'\r']);
                KnownFormats.Read(member, collector);
                years.AddRange(collector.Finish());
                entries.AddRange(collector.Entries);
                notes.AddRange(collector.Notes);
            }
            catch (BadFileException problem)
            {
                setAside.Add(problem);
            }
        });
        return setAside.Count < members
            ? new ObservationFile(name, years, entries, setAside.ConvertAll(problem => problem.Message), notes)
            : throw setAside.FirstOrDefault() ?? new BadFileException(name, "the archive holds no files");
    }

    /// <summary>The same file, with the coordinate system of its x and y columns made explicit.</summary>
    public ObservationFile WithPlanarCrs(string? crs) =>
        this with { Entries = [.. Entries.Select(entry => Placed(entry, crs))], Years = [.. Years.Select(year => year with { Station = Placed(year.Station, crs) })] };

    private static StationEntry Placed(StationEntry entry, string? crs) => entry.Planar is { Crs: null } planar ? entry with { Planar = planar with { Crs = crs } } : entry;
}
