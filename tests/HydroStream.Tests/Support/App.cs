using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Text;

namespace HydroStream.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit {ExitCode}: {Errors}");
        return this;
    }

    /// <summary>Asserts exit 2 with no stack trace, and a message that holds all the words.</summary>
    public void Refused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit {ExitCode}: {Errors}");
        Assert.DoesNotContain("   at ", Errors);
        Assert.All(words, word => Assert.Contains(word, Errors));
    }

    public List<CsvRow> Rows => Csv.Parse(Succeeded().Output);
}

/// <summary>A process that a test started, and ends.</summary>
internal sealed class Running : IDisposable
{
    private readonly StringBuilder _errors = new();
    private readonly Task<string> _output;

    public Running(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        Process = Process.Start(start)!;
        Process.ErrorDataReceived += (_, line) =>
        {
            lock (_errors)
            {
                _errors.AppendLine(line.Data);
            }
        };
        Process.BeginErrorReadLine();
        _output = Process.StandardOutput.ReadToEndAsync();
    }

    public Process Process { get; }

    public string Errors
    {
        get
        {
            lock (_errors)
            {
                return _errors.ToString();
            }
        }
    }

    public async Task<Outcome> Finish(string input = "")
    {
        if (input.Length > 0)
        {
            await Process.StandardInput.WriteAsync(input);
        }
        Process.StandardInput.Close();
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(6));
        return new(Process.ExitCode, await _output, Errors);
    }

    public void Signal(string name) => Process.Start("bash", ["-c", $"kill -{name} {Process.Id}"]).WaitForExit();

    /// <summary>SIGKILL.</summary>
    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
    }
}

/// <summary>The built program, as a user runs it.</summary>
internal static class App
{
    public static HttpClient Http { get; } = new(new SocketsHttpHandler { UseCookies = false });

    public static Running Start(IEnumerable<string> arguments, params (string Name, string Value)[] environment) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "hydrostream.dll"), .. arguments], environment);

    /// <summary>Starts the program with its time read from a file.</summary>
    public static Running StartAt(
        string clockFile,
        IEnumerable<string> arguments,
        params (string Name, string Value)[] environment
    ) =>
        new(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "HydroStream.TestHost.dll"), clockFile, .. arguments],
            environment
        );

    public static async Task<Outcome> Run(params string[] arguments)
    {
        using var running = Start(arguments);
        return await running.Finish();
    }

    /// <summary>Runs any other program, which must succeed.</summary>
    public static async Task<Outcome> Tool(params string[] command)
    {
        using var running = new Running(command[0], command[1..]);
        var outcome = await running.Finish();
        Assert.True(outcome.ExitCode == 0, $"Exit {outcome.ExitCode}: {outcome.Errors}{outcome.Output}");
        return outcome;
    }

    public static Task<string> Get(string url) => Http.GetStringAsync(url);

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Starts a command that listens, and waits until it answers.</summary>
    public static async Task<(Running Server, string Url)> Serve(params string[] arguments)
    {
        var url = $"http://127.0.0.1:{FreePort()}";
        var server = Start([.. arguments, "--urls", url]);
        await Until(async () =>
            server.Process.HasExited
                ? throw new InvalidOperationException(server.Errors)
                : await Answers($"{url}/health")
        );
        return (server, url);
    }

    public static async Task<bool> Answers(string url)
    {
        try
        {
            using var reply = await Http.GetAsync(url);
            return reply.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    /// <summary>Waits for something to happen. The limit only ends a test that hangs; it measures nothing.</summary>
    public static async Task Until(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(50))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(2), $"Never happened: {what}");
        }
    }

    public static Task Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Until(() => Task.FromResult(condition()), what);
}
