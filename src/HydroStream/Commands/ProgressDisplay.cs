using System.Text;

namespace HydroStream.Commands;

/// <summary>Shows long work on standard error: as a bar on a terminal, and elsewhere as a line now and then.</summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int BarWidth = 20;
    private const string EraseLine = "\r\e[K";

    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(10);

    /// <summary>Work that is over sooner needs no bar.</summary>
    private static readonly TimeSpan ShortestShown = TimeSpan.FromSeconds(0.5);

    private readonly Lock _writing = new();
    private readonly TextWriter _errors = Console.Error;
    private readonly bool _isTerminal =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Timer _timer;
    private bool _showsBar;
    private bool _hasEnded;

    public ProgressDisplay()
    {
        if (_isTerminal)
        {
            Console.SetError(new ErasingWriter(this, _errors));
            Console.SetOut(new ErasingWriter(this, Console.Out));
        }
        var interval = _isTerminal ? RedrawInterval : LineInterval;
        _timer = new Timer(_ => Show(), state: null, interval, interval);
    }

    /// <summary>Such as "Calibrating: 40 %, about 15 s left".</summary>
    public static string Describe(string name, double doneShare, TimeSpan elapsed)
    {
        if (doneShare <= 0)
        {
            return $"{name}: 0 %";
        }
        var leftS = Math.Ceiling(elapsed.TotalSeconds * (1 - doneShare) / doneShare);
        var left = leftS < 100 ? $"{leftS} s" : $"{leftS / 60:0} min";
        return $"{name}: {100 * doneShare:0} %, about {left} left";
    }

    public void Dispose()
    {
        _timer.Dispose();
        lock (_writing)
        {
            _hasEnded = true;
            EraseBar();
        }
    }

    private void Show()
    {
        var work = WorkProgress.Outermost;
        lock (_writing)
        {
            EraseBar();
            if (_hasEnded || work is null || work.Elapsed < ShortestShown)
            {
                return;
            }
            var text = Describe(work.Name, work.DoneShare, work.Elapsed);
            if (!_isTerminal)
            {
                _errors.WriteLine(text);
                return;
            }
            var filled = (int)(BarWidth * work.DoneShare);
            _errors.Write($"[{new string('#', filled)}{new string('-', BarWidth - filled)}] {text}");
            _showsBar = true;
        }
    }

    private void EraseBar()
    {
        if (_showsBar)
        {
            _errors.Write(EraseLine);
            _showsBar = false;
        }
    }

    /// <summary>Takes the bar away before anything else is written. The next redrawing puts it below.</summary>
    private sealed class ErasingWriter(ProgressDisplay display, TextWriter inner) : TextWriter
    {
        public override Encoding Encoding => inner.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void WriteLine(string? value) => Write(value + NewLine);

        public override void Write(string? value)
        {
            lock (display._writing)
            {
                display.EraseBar();
                inner.Write(value);
            }
        }
    }
}
