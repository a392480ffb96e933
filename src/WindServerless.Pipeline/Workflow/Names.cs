namespace WindServerless.Pipeline.Workflow;

/// <summary>
/// The names under which every host registers the workflow. An orchestration is replayed from its history, so one whose
/// sequence of calls changes takes a new version, and the old one stays registered for a release.
/// </summary>
internal static class Names
{
    public const string Update = "UpdateV1", Refresh = "RefreshV1";

    public const string Survey = nameof(Survey), Ingest = nameof(Ingest), Begin = nameof(Begin), Finish = nameof(Finish), Tidy = nameof(Tidy);

    public const string Prepare = nameof(Prepare), TryCandidate = nameof(TryCandidate), Judge = nameof(Judge), ComputeTile = nameof(ComputeTile),
        Assemble = nameof(Assemble), Report = nameof(Report), Publish = nameof(Publish);

    /// <summary>There is one update at a time, under this instance id.</summary>
    public const string UpdateInstance = "update";
}
