namespace TransseriesDsl.CompilerServices;

/// <summary>
/// A stable sort that makes the same comparisons on every framework and lets their exceptions through.
/// The framework's sorts do neither, and a comparison here may be undecided, cancelled or counted.
/// </summary>
internal static class MergeSort
{
    public static T[] Sorted<T>(this IEnumerable<T> items, Comparison<T> compare)
    {
        T[] array = [.. items];
        Sort(array, compare);
        return array;
    }

    public static void Sort<T>(T[] items, Comparison<T> compare)
    {
        if (items.Length > 1)
        {
            Sort(items, new T[(items.Length + 1) / 2], 0, items.Length, compare);
        }
    }

    private static void Sort<T>(T[] items, T[] left, int start, int end, Comparison<T> compare)
    {
        if (end - start < 2)
        {
            return;
        }

        int middle = (start + end) / 2,
            count = middle - start;
        Sort(items, left, start, middle, compare);
        Sort(items, left, middle, end, compare);
        if (compare(items[middle - 1], items[middle]) <= 0)
        {
            return;
        }

        Array.Copy(items, start, left, 0, count);
        for (int i = 0, j = middle, k = start; i < count; k++)
        {
            items[k] = j == end || compare(left[i], items[j]) <= 0 ? left[i++] : items[j++];
        }
    }
}
