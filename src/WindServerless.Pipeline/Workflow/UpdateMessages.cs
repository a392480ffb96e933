namespace WindServerless.Pipeline.Workflow;

/// <param name="Fingerprint">Of the names and versions of all input blobs.</param>
/// <param name="Batches">Names of observation files that are new, changed or gone.</param>
/// <param name="HasMore">More files have changed than one survey lists.</param>
/// <param name="Hurry">Someone asked for a refresh, so there is no quiet period.</param>
internal sealed record Surveyed(string Fingerprint, string[][] Batches, bool HasMore, bool StudiesDue, bool Hurry);

/// <param name="Inputs">A fingerprint of all that the study depends on.</param>
internal sealed record DueStudy(RefreshRequest Request, string Inputs);

internal sealed record EndedRefresh(DueStudy Study, RefreshOutcome Outcome);
