using WindServerless.Gis;
using WindServerless.Observations;

namespace WindServerless.Mapping;

/// <summary>A study cannot be computed as it stands. The message says what to change.</summary>
internal sealed class BadInputException(string message) : Exception(message)
{
    /// <summary>Whether an error lies in what the user gave, so that trying again cannot help.</summary>
    public static bool Covers(Exception error) => error is BadInputException or BadFileException or GisException;
}
