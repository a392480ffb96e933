using WindServerless.Mapping.Climate;
using WindServerless.Mapping.Output;
using WindServerless.Mapping.Products;
using WindServerless.Mapping.Queries;
using WindServerless.Mapping.Selection;
using WindServerless.Mapping.Storage;
using WindServerless.Mapping.Studies;

namespace WindServerless.Mapping.Stages;

/// <summary>The stage that describes a finished run, for people and for programs.</summary>
internal static class Reporting
{
    public static async Task RunAsync(Workspace workspace, StudyFolder study, IFileStore maps)
    {
        var (plan, verdict) = (await workspace.PlanAsync(), await workspace.ReadAsync<Verdict>(Verdict.Name));
        LayerSummary[] layers = await Task.WhenAll(Production.Layers(plan, verdict)
            .Select(async layer => new LayerSummary(layer, await workspace.ReadAsync<LayerStatistics?>(Production.StatisticsName(layer)))));
        var summary = Summary.Of(plan, verdict, layers);
        var climate = RunClimate.Of(plan, verdict);
        await workspace.OutputAsync(RunClimate.FileName, FileStores.ToJson(climate));
        using var run = new PublishedRun(workspace.Store, workspace.OutputFolder, summary, climate);
        foreach (var (file, content) in plan.Study.Zones is { } zones ? await ZoneStatistics.OfAsync(run, study.Geo(study.Study.Zones!.File), zones.NameField, zones.PaybackYears) : [])
        {
            await workspace.OutputAsync(file, content);
        }

        Changes? changes = await Changes.SinceLatestAsync(workspace, summary, maps);
        await workspace.OutputAsync(Changes.FileName, FileStores.ToJson(new { Product.Format, Changes = changes }));
        await workspace.OutputAsync(Summary.FileName, FileStores.ToJson(summary));
    }
}
