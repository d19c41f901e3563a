namespace VmlfnSweep.Solver.Reuse;

/// <summary>A list that equals any list of equal items, for use in keys.</summary>
internal sealed class Sequence<T>(IEnumerable<T> items) : IEquatable<Sequence<T>>
{
    private int? hash;

    public T[] Items { get; } = [.. items];

    public bool Equals(Sequence<T>? other) => other is not null && Items.SequenceEqual(other.Items);

    public override bool Equals(object? obj) => Equals(obj as Sequence<T>);

    public override int GetHashCode() => hash ??= Items.Aggregate(Items.Length, (sum, item) => HashCode.Combine(sum, item));
}
