using CsCheck;
using FpnCompiler.Algorithms;
using FpnCompiler.Algorithms.Symmetry;

namespace FpnCompiler.Codes.Tests;

public sealed class SymmetryTests
{
    [Fact]
    public void TheGeneratorsGiveEverySymmetryOfASmallGraphAndNoOther() => Gen.Int.ForAll(
        seed =>
        {
            const int Vertices = 6;
            var random = new Random(seed);
            int[] colours = [.. Enumerable.Range(0, Vertices).Select(_ => random.Next(5) / 4)];
            int sparseness = random.Next(2, 6);
            HashSet<(int A, int B)> edges = [.. Enumerable.Range(0, Vertices)
                .SelectMany(b => Enumerable.Range(0, b).Select(a => (a, b))).Where(_ => random.Next(sparseness) == 0)];
            bool IsEdge(int a, int b) => edges.Contains((a, b)) || edges.Contains((b, a));
            bool IsSymmetry(int[] image) => image.Select(vertex => colours[vertex]).SequenceEqual(colours)
                && edges.All(edge => IsEdge(image[edge.A], image[edge.B]));
            int[] swap = [1, 0, 2, 3, 4, 5], turn = [1, 2, 3, 4, 5, 0];
            Assert.Equal(
                Group([swap, turn], Vertices).Where(IsSymmetry).Select(Text).Order(),
                Group(Automorphisms.Generators(colours, edges), Vertices).Select(Text).Order());
        },
        cases: 40);

    // A torus has its shifts, each with the 8 symmetries of a square. Only the shifts fix no check.
    [Theory]
    [InlineData("toric-5", 200, 25)]
    [InlineData("toric-7", 392, 49)]
    public void ACodeHasItsKnownSymmetries(string name, int order, int freeOrder)
    {
        CssCode code = CssCode.Load(name);
        Check[] checks = [.. code.Checks];
        int[] colours = [.. Enumerable.Repeat(-1, code.N), .. checks.Select(check => (int)check.Basis)];
        var edges = checks.SelectMany((check, index) => check.Qubits.Select(qubit => (qubit, code.N + index)));
        List<int[]> generators = Automorphisms.Generators(colours, edges);
        Assert.Equal(order, Group(generators, colours.Length).Count);

        int[] moved = [.. Enumerable.Range(code.N, checks.Length)];
        List<int[]> free = Permutations.FreeSubgroup(generators, colours.Length, moved);
        Assert.Equal(freeOrder, Group(free, colours.Length).Count);
        Assert.All(Permutations.Orbits(free, colours.Length).Where(orbit => orbit[0] >= code.N),
            orbit => Assert.Equal(freeOrder, orbit.Length));
    }

    [Fact]
    public void WhatIsFoundWhenTheWorkRunsOutIsStillASymmetry()
    {
        const int Ring = 30;
        (int, int)[] edges = [.. Enumerable.Range(0, Ring).Select(vertex => (vertex, (vertex + 1) % Ring))];
        int[] orders = [.. Enumerable.Range(0, 30).Select(thousands =>
            Group(Automorphisms.Generators(new int[Ring], edges, new WorkBudget(1000 * thousands)), Ring).Count)
            .Distinct()];
        Assert.Equal([1, 2, 2 * Ring], orders);
    }

    private static string Text(int[] permutation) => string.Join(' ', permutation);

    private static List<int[]> Group(List<int[]> generators, int points)
    {
        List<int[]> elements = [[.. Enumerable.Range(0, points)]];
        HashSet<string> seen = [Text(elements[0])];
        for (int i = 0; i < elements.Count; i++)
        {
            int[] element = elements[i];
            elements.AddRange(generators.Select(generator => Array.ConvertAll(element, point => generator[point]))
                .Where(product => seen.Add(Text(product))));
        }

        return elements;
    }
}
