using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace VmlfnSweep.Kernels.Threading;

/// <summary>
/// Dedicated threads for numerics, apart from the .NET thread pool. A thread takes the next job that fits in memory; one with no job
/// joins the parallel loops of the others. Many small jobs thus run one to a core, and a lone job runs on all cores.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private const int SpinsBeforeSleep = 4000;

    [ThreadStatic] private static ComputePool? current;

    private readonly object gate = new();
    private readonly List<Job> jobs = [];
    private readonly List<Loop> loops = [];
    private readonly FairShare common = new();
    private readonly long memoryBytes;
    private long reservedBytes;
    private long turn;
    private int running;
    private volatile int changes;
    private bool stopped;

    public ComputePool(int threads, long memoryBytes = long.MaxValue)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        (Threads, this.memoryBytes) = (threads, memoryBytes);
        for (int i = 0; i < threads; i++) new Thread(Serve, 16 << 20) { IsBackground = true, Name = $"compute-{i}" }.Start();
    }

    public int Threads { get; }

    public long FreeBytes => memoryBytes - reservedBytes;

    /// <summary>The threads that a loop started here can hope for.</summary>
    public static int Width => current?.Threads ?? 1;

    /// <summary>Queues a job. It starts once its bytes fit beside those of the running jobs, or when nothing else runs.</summary>
    /// <param name="share">The jobs of the share that has had the least time go first, and those of one share in order.</param>
    public Task<T> Run<T>(Func<T> work, long bytes = 0, FairShare? share = null, CancellationToken cancellation = default)
    {
        var task = new Task<T>(work, cancellation, TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(stopped, this);
            // A share that has been idle cannot save up its turns.
            (share ??= common).Ticks = Math.Max(share.Ticks, turn);
            jobs.Add(new(task, Math.Min(bytes, memoryBytes), share));
            Announce(toAll: false);
        }

        return task;
    }

    /// <summary>Runs body(0) to body(count − 1), shared with the idle threads of the caller's pool, if it has one.</summary>
    public static void For(int count, Action<int> body)
    {
        if (count <= 1 || current is not { Threads: > 1 } pool)
        {
            for (int i = 0; i < count; i++) body(i);
            return;
        }

        var loop = new Loop(count, body);
        lock (pool.gate)
        {
            pool.loops.Add(loop);
            pool.Announce();
        }

        loop.Work();
        lock (pool.gate) pool.loops.Remove(loop);
        loop.Finish();
    }

    /// <summary>The same, on this thread alone unless the work is large enough to repay waking others.</summary>
    public static void For(int count, bool isLarge, Action<int> body)
    {
        if (isLarge) For(count, body);
        else for (int i = 0; i < count; i++) body(i);
    }

    /// <summary>Waits for work that another thread has begun, and speeds it up meanwhile by joining its loops.</summary>
    public static void HelpUntil(Task task)
    {
        var idle = new SpinWait();
        while (!task.IsCompleted)
        {
            if (current?.OpenLoop() is { } loop)
            {
                loop.Work();
                idle.Reset();
            }
            else
            {
                idle.SpinOnce(sleep1Threshold: 500);
            }
        }
    }

    /// <summary>Lets the threads end once the queue is empty.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            stopped = true;
            Announce();
        }
    }

    private static void Execute(Task task)
    {
        try
        {
            task.RunSynchronously(TaskScheduler.Default);
        }
        catch (InvalidOperationException) when (task.IsCanceled)
        {
            // Cancelled while it waited in the queue.
        }
    }

    private void Announce(bool toAll = true)
    {
        changes++;
        if (toAll) Monitor.PulseAll(gate);
        else Monitor.Pulse(gate);
    }

    private Loop? OpenLoop()
    {
        lock (gate) return loops.Find(loop => loop.HasWork);
    }

    private void Serve()
    {
        current = this;
        while (true)
        {
            int seen = changes;
            if (TakeJob() is var (work, bytes, share))
            {
                long start = Stopwatch.GetTimestamp();
                Execute(work);
                lock (gate)
                {
                    share.Ticks += Stopwatch.GetTimestamp() - start;
                    (running, reservedBytes) = (running - 1, reservedBytes - bytes);
                }
            }
            else if (OpenLoop() is { } loop)
            {
                loop.Work();
            }
            else if (!AwaitChange(seen))
            {
                return;
            }
        }
    }

    private Job? TakeJob()
    {
        lock (gate)
        {
            jobs.RemoveAll(waiting => waiting.Work.IsCanceled);
            if (jobs.MinBy(waiting => waiting.Share.Ticks) is not { } job || (running > 0 && (job.Bytes > FreeBytes || FreeBytes == 0))) return null;
            (running, reservedBytes, turn) = (running + 1, reservedBytes + job.Bytes, job.Share.Ticks);
            jobs.Remove(job);

            // Each thread that takes a job wakes one more, since what made room for this one may have made room for the next.
            if (jobs.Count > 0) Announce(toAll: false);
            return job;
        }
    }

    private bool AwaitChange(int seen)
    {
        // A factorisation's next loop comes within microseconds, sooner than a sleeping thread wakes.
        for (int spin = Threads > Environment.ProcessorCount ? SpinsBeforeSleep : 0; spin < SpinsBeforeSleep && changes == seen && Volatile.Read(ref running) > 0; spin++) Thread.SpinWait(8);
        lock (gate)
        {
            if (stopped && jobs.Count == 0)
            {
                Announce();
                return false;
            }

            if (changes == seen) Monitor.Wait(gate);
            return true;
        }
    }

    private sealed record Job(Task Work, long Bytes, FairShare Share);

    private sealed class Loop(int count, Action<int> body)
    {
        private int next;
        private int done;
        private ExceptionDispatchInfo? failure;

        public bool HasWork => Volatile.Read(ref next) < count;

        public void Work()
        {
            for (int i; (i = Interlocked.Increment(ref next) - 1) < count; Interlocked.Increment(ref done))
            {
                try
                {
                    body(i);
                }
                catch (Exception error)
                {
                    failure ??= ExceptionDispatchInfo.Capture(error);
                }
            }
        }

        public void Finish()
        {
            for (var wait = new SpinWait(); Volatile.Read(ref done) < count;) wait.SpinOnce(sleep1Threshold: -1);
            failure?.Throw();
        }
    }
}
