namespace FpnCompiler.Geometry;

/// <summary>
/// Moves qubits a little at a time, to lower the ratio of the longest coupler to the least spacing. Both are softened
/// to norms, whose exponent doubles from stage to stage, so that the early stages even out the whole chip.
/// </summary>
internal sealed class Relaxation
{
    // The exponent is 2 to the power of the stage.
    private const int FirstStage = 2;
    private const int LastStage = 7;
    private const int SweepsPerStage = 30;
    private const int SweepsPerSearch = 10;

    // In mean couplers: the range within which qubits repel, a qubit's longest step, and the start's random offset.
    private const double Reach = 1.6;
    private const double LongestStep = 0.15;
    private const double Jitter = 0.02;

    private const int SmoothingSweeps = 30;

    private static readonly Point[] Directions =
        [new(1, 0), new(0.7, 0.7), new(0, 1), new(-0.7, 0.7), new(-1, 0), new(-0.7, -0.7), new(0, -1), new(0.7, -0.7)];

    private readonly LayoutProblem problem;
    private readonly Point[] points;
    private List<int>[] near = [];
    private int stage;

    // The squares of the two norms, as they were when the sweep began.
    private double couplerNorm;
    private double spacingNorm;

    private Relaxation(LayoutProblem problem, Point[] start) => (this.problem, points) = (problem, [.. start]);

    /// <summary>Positions for all qubits: the data qubits as given, and each other amid its neighbours.</summary>
    public static Point[] AmidData(LayoutProblem problem, Point[] data)
    {
        var points = new Point[problem.Count];
        for (int i = 0; i < data.Length; i++)
        {
            points[problem.Data[i]] = data[i];
        }

        (List<int> order, int[] hops) = problem.Search(problem.Data);
        for (int sweep = 0; sweep < SmoothingSweeps; sweep++)
        {
            foreach (int qubit in order.Skip(data.Length))
            {
                // At first only the qubits nearer the data have positions.
                IEnumerable<int> placed =
                    problem.Neighbours[qubit].Where(other => sweep > 0 || hops[other] < hops[qubit]);
                points[qubit] = Point.Mean([.. placed.Select(other => points[other])]);
            }
        }

        return points;
    }

    /// <summary>The positions after relaxing all but the pinned qubits.</summary>
    public static Point[] Run(LayoutProblem problem, Point[] start, int[] pinned)
    {
        var relaxation = new Relaxation(problem, start);
        relaxation.Run([.. Enumerable.Range(0, problem.Count).Except(pinned)]);
        return relaxation.points;
    }

    private void Run(int[] free)
    {
        // Qubits that start in one place would never part.
        var random = new Random(1);
        double unit = MeanCoupler();
        foreach (int qubit in free)
        {
            points[qubit] += Jitter * unit * new Point(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        }

        for (stage = FirstStage; stage <= LastStage && free.Length > 0; stage++)
        {
            for (int sweep = 0; sweep < SweepsPerStage; sweep++)
            {
                unit = MeanCoupler();
                near = sweep % SweepsPerSearch == 0 ? Spacing.Within(points, Reach * unit) : near;
                UpdateNorms();

                // Higher exponents make narrower valleys, and the steps of each stage shrink as it settles.
                double step = LongestStep * unit / (1 + (sweep * (stage - 1) / 4.0));
                foreach (int qubit in free)
                {
                    Move(qubit, step);
                }
            }
        }
    }

    private double MeanCoupler()
    {
        double total = 0;
        foreach ((int a, int b) in problem.Couplers)
        {
            total += points[a].DistanceTo(points[b]);
        }

        return total > 0 ? total / problem.Couplers.Length : 1;
    }

    /// <summary>Scales both sums of <see cref="Energy"/> to 1, which makes it the change in their ratio.</summary>
    private void UpdateNorms()
    {
        (double longest, double least) = (0, double.PositiveInfinity);
        for (int qubit = 0; qubit < points.Length; qubit++)
        {
            foreach (int other in problem.Neighbours[qubit])
            {
                longest = Math.Max(longest, (points[qubit] - points[other]).LengthSquared);
            }

            foreach (int other in near[qubit])
            {
                least = Math.Min(least, (points[qubit] - points[other]).LengthSquared);
            }
        }

        // The extremes first, so that no power overflows.
        (couplerNorm, spacingNorm) = (longest, least);
        (double pull, double push) = (0, 0);
        for (int qubit = 0; qubit < points.Length; qubit++)
        {
            pull += Pull(qubit, points[qubit]);
            push += Push(qubit, points[qubit]);
        }

        couplerNorm *= Root(pull);
        spacingNorm /= Root(push);
    }

    private void Move(int qubit, double step)
    {
        Point from = points[qubit];
        double least = Energy(qubit, from);
        foreach (Point direction in Directions)
        {
            Point to = from + (step * direction);
            double energy = Energy(qubit, to);
            if (energy < least)
            {
                (least, points[qubit]) = (energy, to);
            }
        }
    }

    private double Energy(int qubit, Point at) => Pull(qubit, at) + Push(qubit, at);

    private double Pull(int qubit, Point at)
    {
        double sum = 0;
        foreach (int other in problem.Neighbours[qubit])
        {
            sum += Power((at - points[other]).LengthSquared / couplerNorm);
        }

        return sum;
    }

    private double Push(int qubit, Point at)
    {
        double sum = 0;
        foreach (int other in near[qubit])
        {
            sum += Power(spacingNorm / (at - points[other]).LengthSquared);
        }

        return sum;
    }

    // Squares and square roots are exact on every platform, and Math.Pow is not.
    private double Power(double square)
    {
        for (int i = 1; i < stage; i++)
        {
            square *= square;
        }

        return square;
    }

    private double Root(double sum)
    {
        for (int i = 1; i < stage; i++)
        {
            sum = Math.Sqrt(sum);
        }

        return sum;
    }
}
