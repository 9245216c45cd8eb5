namespace FpnCompiler.Files.Tests;

public sealed class ProgressTests
{
    [Fact]
    public void StagesNestIntoParallelLoopsAndEnd()
    {
        using (var listener = Progress.Listen())
        {
            using Progress? outer = Progress.Begin("outer");
            outer?.Say("1 of 2");
            Parallel.For(0, 64, _ =>
            {
                using Progress? inner = Progress.Begin("inner");
                Assert.Equal("outer: 1 of 2: inner", listener.ToString());
            });
            Assert.Equal("outer: 1 of 2", listener.ToString());
        }

        Assert.Null(Progress.Begin("unheard"));
    }
}
