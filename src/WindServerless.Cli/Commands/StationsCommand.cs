using System.CommandLine;
using WindServerless.Cli.Terminal;
using WindServerless.Mapping.Output;
using WindServerless.Observations;
using WindServerless.Pipeline.Hosts;

namespace WindServerless.Cli.Commands;

internal static class StationsCommand
{
    public static Command Create()
    {
        var paths = new Argument<string[]>("PATH") { Description = "Observation files, folders or archives", Arity = ArgumentArity.OneOrMore };
        var command = new Command("stations", "Print what is read from observation files, before any completeness rule, as CSV") { paths };
        command.SetAction(parsed =>
        {
            var results = LocalFile.ReadAll(LocalFile.Find(parsed.GetRequiredValue(paths)));
            List<ObservationFile> files = [.. results.Select(result => result.Source?.File).OfType<ObservationFile>()];
            List<string> problems = [.. results.Length == 0 ? ["there are no files in the folder"] : results.SelectMany(result => result.Source?.File.SetAside ?? [result.Problem!.Message])];
            if (files.Count > 0)
            {
                Screen.Raw(CsvText.Bytes("id,name,latitude,longitude,first_day,last_day,days,mean_speed", StationRecord.Gather(files).Select(Row)));
            }

            files.SelectMany(file => file.Notes).ToList().ForEach(Screen.Warning);
            problems.ForEach(Screen.Error);
            return problems.Count > 0 ? 2 : 0;
        });
        return command;
    }

    private static object?[] Row(StationRecord record)
    {
        var (entry, days) = (record.Entry, record.Entry.HasMean() ? [] : record.Days());
        return
        [
            entry.Id, entry.Name, entry.Position?.Latitude, entry.Position?.Longitude, days.Count > 0 ? days[0].Date : null, days.Count > 0 ? days[^1].Date : null,
            entry.HasMean() ? null : days.Count, new Fixed(entry.MeanSpeed ?? entry.PotentialSpeed ?? days.Average(day => (double?)day.Mean), 4),
        ];
    }
}
