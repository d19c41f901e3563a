using System.Net;
using System.Net.Sockets;
using System.Text;

namespace VmlfnSweep.Silo.Cluster;

/// <summary>Answers any HTTP request on loopback with 200 while the worker serves, and with 503 otherwise.</summary>
internal sealed class HealthEndpoint : IDisposable
{
    private readonly TcpListener listener;

    public HealthEndpoint(int port)
    {
        (Port, listener) = (port, new(IPAddress.Loopback, port));
        listener.Start();
        _ = AcceptAsync();
    }

    public int Port { get; }

    public Func<bool> IsHealthy { get; set; } = () => false;

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        try
        {
            while (true) AnswerAsync(await listener.AcceptSocketAsync()).Ignore();
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException or InvalidOperationException)
        {
            // The worker is stopping.
        }
    }

    private async Task AnswerAsync(Socket caller)
    {
        using (caller)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            await caller.ReceiveAsync(new byte[8192], patience.Token);
            string status = IsHealthy() ? "200 OK" : "503 Service Unavailable";
            await caller.SendAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 {status}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"), patience.Token);
        }
    }
}
