using System.Net;
using System.Net.Sockets;

namespace VmlfnSweep.Tests.Support;

internal static class Ports
{
    // Below the range from which the system hands out ports of its own accord.
    private static int next = 20_000 + Environment.ProcessId % 100 * 80;

    /// <summary>The first of some free loopback ports in a row.</summary>
    public static int Free(int count = 3)
    {
        while (true)
        {
            int first = Interlocked.Add(ref next, count) - count;
            if (Enumerable.Range(first, count).All(IsFree)) return first;
        }
    }

    private static bool IsFree(int port)
    {
        using var probe = new TcpListener(IPAddress.Loopback, port);
        return Record.Exception(probe.Start) is null;
    }
}
