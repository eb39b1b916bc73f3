using System.Diagnostics;

namespace HydroStream.Hydrology;

/// <summary>How far some long work has come. The command line shows it; elsewhere nobody looks.</summary>
internal sealed class WorkProgress : IDisposable
{
    private static readonly Lock Listing = new();
    private static readonly List<WorkProgress> Unfinished = [];

    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private readonly long _total;
    private long _done;

    private WorkProgress(string name, long total, bool isShown)
    {
        Name = name;
        _total = Math.Max(total, 1);
        if (isShown)
        {
            lock (Listing)
            {
                Unfinished.Add(this);
            }
        }
    }

    /// <summary>The work that began first, which holds any other.</summary>
    public static WorkProgress? Outermost
    {
        get
        {
            lock (Listing)
            {
                return Unfinished.FirstOrDefault();
            }
        }
    }

    public string Name { get; }

    public double DoneShare => Math.Min((double)Interlocked.Read(ref _done) / _total, 1);

    public TimeSpan Elapsed => _watch.Elapsed;

    /// <param name="name">What is being done, as the start of a sentence.</param>
    /// <param name="total">The amount of work, in any unit.</param>
    public static WorkProgress Of(string name, long total) => new(name, total, isShown: true);

    /// <summary>A single part is not counted, so that the progress within it is shown.</summary>
    public static WorkProgress OfSeveral(string name, long parts) => new(name, parts, isShown: parts > 1);

    public void Advance(long amount = 1) => Interlocked.Add(ref _done, amount);

    /// <summary>The same function, which also advances this progress with each call.</summary>
    public Func<T, TResult> Counting<T, TResult>(Func<T, TResult> work, long amount = 1) =>
        item =>
        {
            var result = work(item);
            Advance(amount);
            return result;
        };

    public void Dispose()
    {
        lock (Listing)
        {
            Unfinished.Remove(this);
        }
    }
}
