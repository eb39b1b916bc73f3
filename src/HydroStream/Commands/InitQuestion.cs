using System.CommandLine;
using HydroStream.Configuration;

namespace HydroStream.Commands;

/// <summary>A value that `init` takes from an option, or else asks for.</summary>
internal sealed record InitQuestion(
    string Flag,
    string Text,
    Type Type,
    bool Required = false,
    Func<object, bool>? IsValid = null
)
{
    public Option<string?> Option { get; } = Cli.Option<string?>(Flag, $"{Text}.");

    /// <summary>Returns null if an optional value is left out. At a terminal, a bad answer is asked again.</summary>
    public object? Answer(ParseResult parsed, bool mayAsk)
    {
        var given = parsed.GetValue(Option);
        while (true)
        {
            var text = given is null && mayAsk ? Ask() : given;
            if (string.IsNullOrEmpty(text) && !Required)
            {
                return null;
            }
            if (text is null)
            {
                throw new InputException($"{Flag} is missing. {Text}?");
            }
            var (value, expected) = ScalarParser.Parse(Type, text);
            if (value is not null && (IsValid is null || IsValid(value)))
            {
                return value;
            }

            var complaint = value is null ? $"{Flag} must be {expected}, not '{text}'." : $"{Flag} cannot be {text}.";
            var canAskAgain = given is null && !Console.IsInputRedirected;
            if (!canAskAgain)
            {
                throw new InputException(complaint);
            }
            Console.Error.WriteLine(complaint);
        }
    }

    private string? Ask()
    {
        Console.Error.Write($"{Text}: ");
        return Console.ReadLine()?.Trim();
    }
}
