using Xunit.v3;

namespace HydroStream.Tests.Support;

/// <summary>Leaves a test out of `tests/run --quick`, because it starts a server or takes many seconds.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("speed", "slow")];
}
