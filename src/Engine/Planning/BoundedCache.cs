namespace TransseriesDsl.Engine.Planning;

/// <summary>
/// Remembers the values of the keys used last. Threads that ask for one key at once share one computation,
/// and a computation that throws, as a cancelled one does, leaves no value behind.
/// </summary>
/// <param name="capacity">The number of keys.</param>
/// <param name="isLasting">Whether a value is worth remembering; by default all are.</param>
internal sealed class BoundedCache<TKey, TValue>(int capacity, Func<TValue, bool>? isLasting = null)
    where TKey : notnull
    where TValue : class
{
    private const int PollMilliseconds = 10;

    private readonly Dictionary<TKey, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> newestFirst = new();

    public TValue Get(TKey key, Func<TValue> compute, CancellationToken cancellation)
    {
        Entry entry = Touch(key);
        while (!Monitor.TryEnter(entry, PollMilliseconds))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            TValue value = entry.Value ?? compute();
            entry.Value = isLasting?.Invoke(value) == false ? null : value;
            return value;
        }
        finally
        {
            Monitor.Exit(entry);
        }
    }

    private Entry Touch(TKey key)
    {
        lock (entries)
        {
            if (entries.TryGetValue(key, out LinkedListNode<Entry>? node))
            {
                newestFirst.Remove(node);
            }
            else
            {
                entries[key] = node = new(new Entry(key));
            }

            newestFirst.AddFirst(node);
            if (entries.Count > capacity)
            {
                entries.Remove(newestFirst.Last!.Value.Key);
                newestFirst.RemoveLast();
            }

            return node.Value;
        }
    }

    private sealed class Entry(TKey key)
    {
        public TKey Key { get; } = key;

        public TValue? Value { get; set; }
    }
}
