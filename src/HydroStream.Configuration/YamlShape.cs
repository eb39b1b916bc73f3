using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace HydroStream.Configuration;

/// <summary>Refuses, from the flat stream of events, the shapes on which the library's loader would recurse without end.</summary>
internal static class YamlShape
{
    private const int DeepestNesting = 30;

    /// <exception cref="YamlException">With the place and the cause.</exception>
    public static void Check(string text)
    {
        var (events, finished) = (new Parser(new StringReader(text)), new HashSet<AnchorName>());
        var open = new Stack<(NodeEvent Start, int Children)>();
        while (events.MoveNext() && events.Current is { } current)
        {
            var isKey = false;
            if (current is NodeEvent or AnchorAlias && open.TryPop(out var parent))
            {
                isKey = parent.Start is MappingStart && parent.Children % 2 == 0;
                open.Push((parent.Start, parent.Children + 1));
            }
            var fault = current switch
            {
                not Scalar when isKey => "A key must be a plain word.",
                AnchorAlias alias when !finished.Contains(alias.Value) =>
                    $"*{alias.Value} must come after the whole of &{alias.Value}.",
                _ => open.Count > DeepestNesting ? "It is nested too deeply." : null,
            };
            switch (fault is null ? current : throw new YamlException(current.Start, current.End, fault))
            {
                case Scalar scalar:
                    finished.Add(scalar.Anchor);
                    break;
                case NodeEvent start:
                    finished.Remove(start.Anchor);
                    open.Push((start, 0));
                    break;
                case MappingEnd or SequenceEnd:
                    finished.Add(open.Pop().Start.Anchor);
                    break;
                case DocumentStart:
                    finished.Clear();
                    break;
            }
        }
    }
}
