using WindServerless.Gis;
using WindServerless.Observations;

namespace WindServerless.Mapping;

/// <summary>A study cannot be computed as it stands. The message says what to change.</summary>
internal sealed class BadInputException(string message) : Exception(message)
{
    /// <summary>The way to the value in the study that is at fault, such as methods[2].power, where one is.</summary>
    public string? Key { get; init; }

    /// <summary>Whether an error lies in what the user gave, so that trying again cannot help.</summary>
    public static bool Covers(Exception error) => error is BadInputException or BadFileException or GisException;
}
