namespace Composite.Core.Kernels;

/// <summary>
/// Keeps filters, bases and tables that depend on a shape and not on the data, so that the series of a file, the tiles
/// of a grid and the frames of a loop share them. A plan never changes once it is made.
/// </summary>
internal static class Plans
{
    /// <summary>The bytes that are kept. When they run out all plans are dropped, and those in use come back.</summary>
    public const long Budget = 48 << 20;

    /// <summary>What the smallest plan is taken to need, with its key.</summary>
    private const long LeastBytes = 1024;

    private static readonly Dictionary<object, object> Kept = [];
    private static readonly Lock Gate = new();

    /// <summary>The bytes that are kept now.</summary>
    public static long Bytes { get; private set; }

    /// <summary>The plan of a recipe. Threads that ask at once may each make it, and get equal ones.</summary>
    public static TPlan Of<TPlan>(IRecipe<TPlan> recipe)
        where TPlan : class
    {
        lock (Gate)
        {
            if (Kept.TryGetValue(recipe, out object? found))
            {
                return (TPlan)found;
            }
        }

        // What making a plan allocates is a bound on what it holds, apart from other plans.
        long before = GC.GetAllocatedBytesForCurrentThread();
        TPlan plan = recipe.Make();
        Keep(recipe, plan, LeastBytes + GC.GetAllocatedBytesForCurrentThread() - before);
        return plan;
    }

    private static void Keep(object recipe, object plan, long bytes)
    {
        lock (Gate)
        {
            if (bytes > Budget / 2)
            {
                return;
            }

            if (Bytes + bytes > Budget)
            {
                Kept.Clear();
                Bytes = 0;
            }

            Bytes += Kept.TryAdd(recipe, plan) ? bytes : 0;
        }
    }
}

/// <summary>All that a plan depends on. Recipes that are equal, as records are, make the same plan.</summary>
internal interface IRecipe<out TPlan>
    where TPlan : class
{
    TPlan Make();
}
