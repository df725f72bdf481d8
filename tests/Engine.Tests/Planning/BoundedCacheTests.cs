using TransseriesDsl.Engine.Declarations;
using TransseriesDsl.Engine.Planning;

namespace TransseriesDsl.Engine.Tests.Planning;

public class BoundedCacheTests
{
    [Fact]
    public void The_key_used_longest_ago_is_forgotten()
    {
        var cache = new BoundedCache<char, string>(2);
        string computed = "";
        foreach (char key in "abacab")
        {
            cache.Get(key, () => computed += key, default);
        }

        Assert.Equal("abcb", computed);
    }

    [Fact]
    public void Cancelled_work_is_not_remembered()
    {
        var cache = new BoundedCache<int, string>(2);

        Assert.Throws<OperationCanceledException>(() => cache.Get(1, () => throw new OperationCanceledException(), default));
        Assert.Equal("done", cache.Get(1, () => "done", default));
    }

    [Fact]
    public async Task Those_who_wait_share_the_result_or_leave_when_cancelled()
    {
        var cache = new BoundedCache<int, string>(2);
        using SemaphoreSlim started = new(0),
            finish = new(0);
        Task<string> first = Task.Run(() => cache.Get(1, Slow, default));
        await started.WaitAsync();
        Task<string> second = Task.Run(() => cache.Get(1, () => "second", default));

        await Assert.ThrowsAsync<OperationCanceledException>(() =>
            Task.Run(() => cache.Get(1, () => "third", new CancellationToken(canceled: true)))
        );
        finish.Release();
        Assert.Equal(["first", "first"], await Task.WhenAll(first, second));

        string Slow()
        {
            started.Release();
            finish.Wait();
            return "first";
        }
    }

    [Fact]
    public void A_cancelled_caller_does_not_wait_for_a_long_step()
    {
        var finish = new TaskCompletionSource<int>();

        Assert.Throws<OperationCanceledException>(() => DeepStack.Run(() => finish.Task.Result, new CancellationToken(canceled: true)));
        finish.SetResult(0);
    }

    [Fact]
    public void Equal_requests_share_one_outcome()
    {
        static Request Request() => new(new Declaration(DeclarationKind.Expansion, "F", "x +") { Parameters = new(["x"]) });

        Assert.Same(Planner.Plan(Request(), CancellationToken.None), Planner.PlanAll([Request()], CancellationToken.None)[0]);
    }

    [Fact]
    public void An_unexpected_exception_becomes_a_diagnostic() =>
        Assert.Equal(ProblemId.Defect, Planner.Plan(new Request(null!), CancellationToken.None).Problems.Single().Id);

    [Fact]
    public void An_accident_is_not_remembered()
    {
        var request = new Request(null!);

        Assert.NotSame(Planner.Plan(request, CancellationToken.None), Planner.Plan(request, CancellationToken.None));
    }

    [Fact]
    public void A_shortage_of_memory_is_a_limit() =>
        Assert.True(Problem.Of(new InsufficientMemoryException()) is { Id: ProblemId.Limit, IsAccidental: true });

    [Fact]
    public void A_stack_that_runs_out_gives_way_to_a_larger_one()
    {
        static int Descend(int levels)
        {
            System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
            return levels == 0 ? 0 : 1 + Descend(levels - 1);
        }

        Assert.Equal(50_000, DeepStack.Run(() => Descend(50_000), [256 << 10, 16 << 20], default));
        Assert.Throws<InsufficientExecutionStackException>(() => DeepStack.Run(() => Descend(50_000), [256 << 10], default));
    }
}
