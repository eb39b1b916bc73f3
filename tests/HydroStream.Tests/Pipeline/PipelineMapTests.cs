using HydroStream.Pipeline;

namespace HydroStream.Tests.Pipeline;

public sealed class PipelineMapTests
{
    [Fact]
    public void AStageThatAnEventWakes_HasBeenHandedItsWork() => Assert.All(PipelineMap.Routes, route =>
        {
            var woken = PipelineMap.Routes.Where(other => other != route && other.WokenBy.Contains(route.Publishes));
            Assert.Empty(woken.Select(other => other.Stage).Except(route.HandsOverTo));
        });

    [Fact]
    public void EveryEvent_WakesAStage()
    {
        var events = typeof(IBasinEvent)
            .Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBasinEvent)));
        Assert.Equal(events.ToHashSet(), PipelineMap.Routes.SelectMany(route => route.WokenBy).ToHashSet());
    }
}
