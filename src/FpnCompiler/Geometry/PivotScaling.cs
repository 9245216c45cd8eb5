namespace FpnCompiler.Geometry;

/// <summary>
/// A rough picture of a connected graph, in which distances follow those along its edges: classical multidimensional
/// scaling from a few pivots (Brandes and Pich, "Eigensolver Methods for Progressive Multidimensional Scaling of Large
/// Data").
/// </summary>
internal static class PivotScaling
{
    private const int MostPivots = 40;
    private const int PowerIterations = 60;

    public static Point[] Of(LayoutProblem problem)
    {
        double[][] columns = Centred(SquaredHopsFromPivots(problem));
        double[][] products = Array.ConvertAll(columns, a => Array.ConvertAll(columns, b => Dot(a, b)));
        double[] first = LeadingVector(products, across: new double[columns.Length]);
        double[] xs = Axis(columns, first);
        double[] ys = Axis(columns, LeadingVector(products, across: first));
        return [.. Enumerable.Range(0, problem.Count).Select(qubit => new Point(xs[qubit], ys[qubit]))];
    }

    /// <summary>Each pivot is the qubit farthest from those before it.</summary>
    private static double[][] SquaredHopsFromPivots(LayoutProblem problem)
    {
        var columns = new double[Math.Min(MostPivots, problem.Count)][];
        int[] nearest = new int[problem.Count];
        Array.Fill(nearest, int.MaxValue);
        for (int i = 0; i < columns.Length; i++)
        {
            int[] hops = problem.Search([Array.IndexOf(nearest, nearest.Max())]).Hops;
            columns[i] = new double[problem.Count];
            for (int qubit = 0; qubit < problem.Count; qubit++)
            {
                columns[i][qubit] = (double)hops[qubit] * hops[qubit];
                nearest[qubit] = Math.Min(nearest[qubit], hops[qubit]);
            }
        }

        return columns;
    }

    /// <summary>Takes the mean out of each column and each row, in place.</summary>
    private static double[][] Centred(double[][] columns)
    {
        double[] rowMeans = new double[columns[0].Length];
        foreach (double[] column in columns)
        {
            double mean = column.Sum() / column.Length;
            for (int row = 0; row < column.Length; row++)
            {
                column[row] -= mean;
                rowMeans[row] += column[row] / columns.Length;
            }
        }

        Array.ForEach(columns, column => AddTo(column, -1, rowMeans));
        return columns;
    }

    /// <summary>The leading eigenvector at right angles to another, by power iteration.</summary>
    private static double[] LeadingVector(double[][] matrix, double[] across)
    {
        var random = new Random(across.Any(entry => entry != 0) ? 2 : 1);
        double[] vector = Array.ConvertAll(matrix, _ => random.NextDouble() - 0.5);
        for (int iteration = 0; iteration < PowerIterations; iteration++)
        {
            double[] next = Array.ConvertAll(matrix, row => Dot(row, vector));
            AddTo(next, -Dot(next, across), across);
            double length = Math.Sqrt(Dot(next, next));
            vector = Array.ConvertAll(next, entry => length > 0 ? entry / length : 0);
        }

        return vector;
    }

    /// <summary>The sum of the columns grows with the square of the picture's extent, so it is scaled back.</summary>
    private static double[] Axis(double[][] columns, double[] weights)
    {
        double[] axis = new double[columns[0].Length];
        for (int i = 0; i < columns.Length; i++)
        {
            AddTo(axis, weights[i], columns[i]);
        }

        double extent = Math.Sqrt(Math.Sqrt(Dot(axis, axis)));
        return Array.ConvertAll(axis, entry => extent > 0 ? entry / extent : 0);
    }

    private static void AddTo(double[] sum, double factor, double[] vector)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * vector[i];
        }
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
