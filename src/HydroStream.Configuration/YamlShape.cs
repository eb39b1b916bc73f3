using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace HydroStream.Configuration;

/// <summary>
/// Rejects YAML on which the library's loader would recurse without end. It reads the parser's flat stream of events,
/// so it needs no recursion itself.
/// </summary>
internal sealed class YamlShape
{
    private const int MaxNesting = 30;

    private readonly HashSet<AnchorName> _completeAnchors = [];
    private readonly Stack<OpenCollection> _open = new();

    /// <exception cref="YamlException">It gives the position and the cause.</exception>
    public static void Check(string text)
    {
        var shape = new YamlShape();
        var parser = new Parser(new StringReader(text));
        while (parser.MoveNext() && parser.Current is { } current)
        {
            shape.Validate(current);
            shape.Track(current);
        }
    }

    private void Validate(ParsingEvent current)
    {
        var isKey = IsNode(current) && _open.TryPeek(out var parent) && parent.ExpectsKey;
        if (isKey && current is not Scalar)
        {
            throw Error(current, "A key must be a plain word.");
        }
        if (current is AnchorAlias alias && !_completeAnchors.Contains(alias.Value))
        {
            throw Error(current, $"*{alias.Value} must come after the whole of &{alias.Value}.");
        }
        if (_open.Count > MaxNesting)
        {
            throw Error(current, "It is nested too deeply.");
        }
    }

    private void Track(ParsingEvent current)
    {
        if (IsNode(current) && _open.TryPop(out var parent))
        {
            _open.Push(parent with { ChildCount = parent.ChildCount + 1 });
        }
        switch (current)
        {
            case Scalar scalar:
                _completeAnchors.Add(scalar.Anchor);
                break;
            case NodeEvent start:
                _completeAnchors.Remove(start.Anchor);
                _open.Push(new OpenCollection(start, ChildCount: 0));
                break;
            case MappingEnd or SequenceEnd:
                _completeAnchors.Add(_open.Pop().Start.Anchor);
                break;
            case DocumentStart:
                _completeAnchors.Clear();
                break;
        }
    }

    private static bool IsNode(ParsingEvent current) => current is NodeEvent or AnchorAlias;

    private static YamlException Error(ParsingEvent current, string message) =>
        new(current.Start, current.End, message);

    /// <summary>A mapping or sequence whose end has not been read yet.</summary>
    private readonly record struct OpenCollection(NodeEvent Start, int ChildCount)
    {
        /// <summary>The children of a mapping alternate between keys and values.</summary>
        public bool ExpectsKey => Start is MappingStart && ChildCount % 2 == 0;
    }
}
