using WindServerless.Tests.Mapping;

namespace WindServerless.Tests.Pipeline;

public class RealDataTests
{
    [Fact]
    public async Task Flanders_through_the_Durable_engine_equals_run_and_only_new_data_gives_a_new_run()
    {
        string study = Repo.Shared("studies/flanders.json");
        await using Cloud cloud = await Cloud.CreateAsync();
        await cloud.PushAsync(study);
        await cloud.StartAsync();
        string first = (await cloud.SettledAsync("flanders")).Latest.Run;
        await cloud.MatchesAsync(RealRuns.Flanders, "flanders");

        await cloud.PutAsync("further.csv", Province.Gsod(1, 2022));
        var second = await cloud.SettledAsync("flanders");
        await cloud.PutAsync("further.csv", Province.Gsod(1, 2022));
        await cloud.PushAsync(study);

        Assert.NotEqual(first, second.Latest.Run);
        Assert.Equal(second.Latest, (await cloud.SettledAsync("flanders")).Latest);
        Assert.Equal((2, 2), (cloud.Computed, (await cloud.RunsAsync("flanders")).Count));
    }
}
