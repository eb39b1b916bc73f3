using System.CommandLine;
using HydroStream.Forecasting.Alerting;
using HydroStream.Pipeline.Alerts;

namespace HydroStream.Commands;

/// <summary>`hydrostream test-alert` sends a test message to the receivers of alerts.</summary>
internal static class TestAlertCommand
{
    public static Command Create()
    {
        var id = new Argument<string?>("ALERT")
        {
            Description = "A rule's id. Default: every rule.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = Cli.Command(
            "test-alert",
            "Sends a test message to each receiver, and says how it went.",
            "test-alert plant.yaml low-water",
            Cli.Config,
            id
        );
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var settings = parsed.Settings();
                var ruleId = parsed.GetValue(id);
                var receivers = settings
                    .Alerts.Where(rule => ruleId is null || rule.Id == ruleId)
                    .SelectMany(rule => rule.Notify.Select(receiver => (Rule: rule, Receiver: receiver)))
                    .DistinctBy(pair => pair.Receiver.Key)
                    .ToList();
                if (receivers.Count == 0)
                {
                    var named = ruleId is null ? "" : $" '{ruleId}'";
                    throw new InputException($"No alert{named} has a receiver. Add one under `notify:`.");
                }
                var problems = await Task.WhenAll(
                    receivers.Select(pair =>
                        MessageSender.Send(
                            AlertWording.Test(pair.Rule, settings.PublicUrl, TimeProvider.System.GetUtcNow()),
                            pair.Receiver,
                            settings.Smtp,
                            cancellation
                        )
                    )
                );
                foreach (var (pair, problem) in receivers.Zip(problems))
                {
                    var outcome = problem is null ? "sent" : $"failed. {problem.Problem}";
                    Console.WriteLine($"{pair.Receiver.DisplayName}: {outcome}");
                }
                return problems.All(problem => problem is null) ? Exit.Success : Exit.Failure;
            }
        );
        return command;
    }
}
